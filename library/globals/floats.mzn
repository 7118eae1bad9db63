% Globals of float variables, which only an outside solver can solve. Their types let `compile` check a model.

function var float: piecewise_linear(var float: x, array[int] of float: x_knot, array[int] of float: y_knot);
predicate piecewise_linear(var float: x, var float: y, array[int] of float: x_knot, array[int] of float: y_knot) =
  y = piecewise_linear(x, x_knot, y_knot);

function var float: piecewise_linear(
  var float: x, array[int] of float: x_start, array[int] of float: x_end,
  array[int] of float: y_start, array[int] of float: y_end
);
predicate piecewise_linear(
  var float: x, var float: y, array[int] of float: x_start, array[int] of float: x_end,
  array[int] of float: y_start, array[int] of float: y_end
) = y = piecewise_linear(x, x_start, x_end, y_start, y_end);
