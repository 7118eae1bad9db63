% Piecewise linear functions.

include "support.mzn";

predicate clpzinc_between(var float: x, array[int] of float: ends) = min(ends) <= x /\ x <= max(ends);

% The point lies on one of the straight segments, of which the k-th joins (x1[k], y1[k]) and (x2[k], y2[k]).
predicate clpzinc_on_segments(
  var float: x, var float: y,
  array[int] of float: x1, array[int] of float: x2, array[int] of float: y1, array[int] of float: y2
) =
  assert(length(x1) > 0, "piecewise_linear: there must be a segment") /\
  clpzinc_between(x, x1 ++ x2) /\ clpzinc_between(y, y1 ++ y2) /\
  exists(k in index_set(x1))(
    clpzinc_between(x, [x1[k], x2[k]]) /\
    if x1[k] = x2[k] then clpzinc_between(y, [y1[k], y2[k]])
    else y = y1[k] + (y2[k] - y1[k]) / (x2[k] - x1[k]) * (x - x1[k]) endif
  );

predicate piecewise_linear(var float: x, var float: y, array[int] of float: x_knot, array[int] of float: y_knot) =
  let { array[int] of float: xs = array1d(x_knot); array[int] of float: ys = array1d(y_knot) } in
  clpzinc_same_length("piecewise_linear", [length(xs), length(ys)]) /\
  clpzinc_on_segments(x, y, xs[..<], array1d(xs[<..]), ys[..<], array1d(ys[<..]));

function var float: piecewise_linear(var float: x, array[int] of float: x_knot, array[int] of float: y_knot) =
  let { var min(y_knot)..max(y_knot): y; constraint piecewise_linear(x, y, x_knot, y_knot) } in y;

% An interval of no width has the value at its start.
predicate piecewise_linear(
  var float: x, var float: y, array[int] of float: x_start, array[int] of float: x_end,
  array[int] of float: y_start, array[int] of float: y_end
) =
  let {
    constraint clpzinc_same_length("piecewise_linear", [length(x_start), length(x_end), length(y_start), length(y_end)]);
    array[int] of float: x1 = array1d(x_start);
    array[int] of float: x2 = array1d(x_end);
    array[int] of float: y1 = array1d(y_start);
    array[int] of float: y2 = [if x1[k] = x2[k] then y1[k] else array1d(y_end)[k] endif | k in index_set(x1)];
  } in
  assert(forall(k in index_set(x1))(x1[k] <= x2[k]), "piecewise_linear: an interval ends before it starts") /\
  clpzinc_on_segments(x, y, x1, x2, y1, y2);

function var float: piecewise_linear(
  var float: x, array[int] of float: x_start, array[int] of float: x_end,
  array[int] of float: y_start, array[int] of float: y_end
) =
  let {
    var min(y_start ++ y_end)..max(y_start ++ y_end): y;
    constraint piecewise_linear(x, y, x_start, x_end, y_start, y_end);
  } in y;
