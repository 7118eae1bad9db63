% Sets that share few members, and sums over a set.

include "support.mzn";

function set of int: clpzinc_possible_members(array[int] of var set of int: xs) = array_union([ub(x) | x in xs]);

predicate disjoint(var set of int: s, var set of int: t) =
  forall(value in ub(s) intersect ub(t))(not (value in s /\ value in t));

predicate all_disjoint(array[$X] of var set of int: xs) =
  forall(value in clpzinc_possible_members(array1d(xs)))(sum(x in array1d(xs))(value in x) <= 1);

predicate partition_set(array[$X] of var set of int: xs, set of int: universe) =
  forall(x in array1d(xs))(x subset universe) /\ forall(value in universe)(sum(x in array1d(xs))(value in x) = 1);

predicate at_most1(array[$X] of var set of int: xs) =
  let { array[int] of var set of int: x = array1d(xs) } in
  forall(i, j in index_set(x) where i < j)(
    sum(value in ub(x[i]) intersect ub(x[j]))(value in x[i] /\ value in x[j]) <= 1
  );
predicate atmost1(array[$X] of var set of int: xs) = at_most1(xs);

predicate sum_set(array[int] of int: values, array[int] of int: weights, var set of int: selected, var int: total) =
  assert(index_set(values) = index_set(weights), "sum_set: the values and the weights must have the same index set") /\
  total = sum(i in index_set(values))(weights[i] * (values[i] in selected));

predicate sum_pred(var int: idx, array[int] of set of int: sets, array[int] of int: coefficients, var int: total) =
  total = array1d(index_set(sets), [sum(i in s)(coefficients[i]) | s in sets])[idx];
