% Elements in order, and sorting.

include "support.mzn";
include "channels.mzn";

predicate increasing(array[$X] of var int: xs) =
  let { array[int] of var int: x = array1d(xs) } in forall(i in 2..length(x))(x[i - 1] <= x[i]);
predicate increasing(array[$X] of var float: xs) =
  let { array[int] of var float: x = array1d(xs) } in forall(i in 2..length(x))(x[i - 1] <= x[i]);
predicate increasing(array[$X] of var set of int: xs) =
  let { array[int] of var set of int: x = array1d(xs) } in forall(i in 2..length(x))(x[i - 1] <= x[i]);

predicate strictly_increasing(array[$X] of var int: xs) =
  let { array[int] of var int: x = array1d(xs) } in forall(i in 2..length(x))(x[i - 1] < x[i]);
predicate strictly_increasing(array[$X] of var float: xs) =
  let { array[int] of var float: x = array1d(xs) } in forall(i in 2..length(x))(x[i - 1] < x[i]);
predicate strictly_increasing(array[$X] of var set of int: xs) =
  let { array[int] of var set of int: x = array1d(xs) } in forall(i in 2..length(x))(x[i - 1] < x[i]);

% A comparison with an absent value holds, so neighbours alone do not order the rest.
predicate increasing(array[$X] of var opt int: xs) =
  let { array[int] of var opt int: x = array1d(xs) } in forall(i, j in index_set(x) where i < j)(x[i] <= x[j]);
predicate increasing(array[$X] of var opt float: xs) =
  let { array[int] of var opt float: x = array1d(xs) } in forall(i, j in index_set(x) where i < j)(x[i] <= x[j]);
predicate strictly_increasing(array[$X] of var opt int: xs) =
  let { array[int] of var opt int: x = array1d(xs) } in forall(i, j in index_set(x) where i < j)(x[i] < x[j]);
predicate strictly_increasing(array[$X] of var opt float: xs) =
  let { array[int] of var opt float: x = array1d(xs) } in forall(i, j in index_set(x) where i < j)(x[i] < x[j]);

predicate decreasing(array[$X] of var int: xs) = increasing(reverse(array1d(xs)));
predicate decreasing(array[$X] of var float: xs) = increasing(reverse(array1d(xs)));
predicate decreasing(array[$X] of var set of int: xs) = increasing(reverse(array1d(xs)));
predicate decreasing(array[$X] of var opt int: xs) = increasing(reverse(array1d(xs)));
predicate decreasing(array[$X] of var opt float: xs) = increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var int: xs) = strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var float: xs) = strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var set of int: xs) = strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var opt int: xs) = strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var opt float: xs) = strictly_increasing(reverse(array1d(xs)));

% Sorting is stable: equal elements keep their order, so there is one permutation.

predicate arg_sort(array[int] of var int: xs, array[int] of var int: permutation) =
  clpzinc_same_length("arg_sort", [length(xs), length(permutation)]) /\
  let { array[int] of var int: p = array1d(permutation) } in
  clpzinc_all_in(p, index_set(xs)) /\
  forall(k in 2..length(p))(xs[p[k - 1]] <= xs[p[k]] /\ (p[k - 1] < p[k] \/ xs[p[k - 1]] < xs[p[k]]));

function array[int] of var $$E: arg_sort(array[$$E] of var int: xs) :: promise_total =
  let {
    array[1..length(xs)] of var index_set(xs): permutation;
    array[int] of var int: rank = [
      1 + sum(j in index_set(xs) where j != i)(if j < i then xs[j] <= xs[i] else xs[j] < xs[i] endif)
    | i in index_set(xs)];
    constraint inverse(permutation, array1d(index_set(xs), rank));
    constraint arg_sort(xs, permutation);
  } in permutation;

predicate arg_sort(array[int] of var float: xs, array[int] of var int: permutation) =
  clpzinc_same_length("arg_sort", [length(xs), length(permutation)]) /\
  let { array[int] of var int: p = array1d(permutation) } in
  clpzinc_all_in(p, index_set(xs)) /\
  forall(k in 2..length(p))(xs[p[k - 1]] <= xs[p[k]] /\ (p[k - 1] < p[k] \/ xs[p[k - 1]] < xs[p[k]]));

function array[int] of var $$E: arg_sort(array[$$E] of var float: xs) :: promise_total =
  let {
    array[1..length(xs)] of var index_set(xs): permutation;
    array[int] of var int: rank = [
      1 + sum(j in index_set(xs) where j != i)(if j < i then xs[j] <= xs[i] else xs[j] < xs[i] endif)
    | i in index_set(xs)];
    constraint inverse(permutation, array1d(index_set(xs), rank));
    constraint arg_sort(xs, permutation);
  } in permutation;

function array[int] of var $$T: sort(array[int] of var $$T: xs) = [xs[i] | i in arg_sort(xs)];

predicate sort(array[int] of var int: xs, array[int] of var int: ys) =
  clpzinc_same_length("sort", [length(xs), length(ys)]) /\
  let { array[int] of var int: sorted = sort(xs); array[int] of var int: y = array1d(ys) } in
  forall(i in index_set(y))(y[i] = sorted[i]) /\ sum(xs) = sum(ys);
