% What models take from Gecode's file of this name. MiniZinc gets this file from `clpzinc install-solver`, so it uses
% only standard MiniZinc.

include "circuit.mzn";
include "cumulative.mzn";

% The solver has one measure of past failures. It stands in for each selection that seeks the busiest variable, and
% the order as given for each that avoids it.
ann: afc_size_max = dom_w_deg;
ann: afc_max = dom_w_deg;
ann: activity_size_max = dom_w_deg;
ann: activity_max = dom_w_deg;
ann: afc_size_min = input_order;
ann: afc_min = input_order;
ann: activity_size_min = input_order;
ann: activity_min = input_order;
annotation random;

% The solver passes over these, with a warning.
annotation int_assign(array[int] of var int: x, ann: a);
annotation int_default_search(ann: varsel, ann: valsel);
annotation bool_default_search(ann: varsel, ann: valsel);
annotation set_default_search(ann: varsel, ann: valsel);
annotation float_default_search(ann: varsel, ann: valsel);

% Each run of `l` neighbours has from `m` to `n` hits.
predicate among_seq(array[int] of var bool: x, bool: b, int: l, int: m, int: n) =
  let { array[int] of var bool: hit = [each = b | each in x] } in
  forall(last in l..length(hit))(sum(i in last - l + 1..last)(hit[i]) in m..n);
predicate among_seq(array[int] of var int: x, set of int: S, int: l, int: m, int: n) =
  among_seq([each in S | each in x], true, l, m, n);

% `c` has a row of costs for each node, one for each successor.
function array[int] of var int: clpzinc_edge_costs(array[int] of int: c, array[int] of var int: x) =
  let { array[int, int] of int: cost = array2d(index_set(x), index_set(x), c) } in
  [cost[node, x[node]] | node in index_set(x)];

predicate circuit_cost(array[int] of int: c, array[int] of var int: x, var int: z) =
  circuit(x) /\ z = sum(clpzinc_edge_costs(c, x));
predicate circuit_cost_array(array[int] of int: c, array[int] of var int: x, array[int] of var int: y, var int: z) =
  circuit(x) /\ array1d(y) = clpzinc_edge_costs(c, x) /\ z = sum(y);

% `x` selects some of the sets `y`.
predicate gecode_array_set_element_intersect_in(
  var set of int: x, array[int] of var set of int: y, var set of int: z, set of int: u
) =
  x subset index_set(y) /\ z subset u /\
  forall(member in u)(member in z <-> forall(i in index_set(y))(i in x -> member in y[i]));
predicate gecode_array_set_element_intersect(var set of int: x, array[int] of var set of int: y, var set of int: z) =
  card(x) > 0 /\ gecode_array_set_element_intersect_in(x, y, z, array_union([ub(each) | each in y]));
predicate gecode_array_set_element_partition(var set of int: x, array[int] of var set of int: y, var set of int: z) =
  x subset index_set(y) /\
  forall(member in array_union([ub(each) | each in y ++ [z]]))(
    sum(i in index_set(y))(i in x /\ member in y[i]) = bool2int(member in z)
  );

% A task whose `m` is false does not run.
predicate gecode_schedule_cumulative_optional(
  array[int] of var int: start, array[int] of int: duration, array[int] of int: usage, array[int] of var bool: m,
  int: capacity
) = cumulative(start, duration, array1d(index_set(usage), [usage[i] * m[i] | i in index_set(usage)]), capacity);
predicate gecode_schedule_unary_optional(array[int] of var int: x, array[int] of int: p, array[int] of var bool: m) =
  forall(i, j in index_set(x) where i < j)(m[i] /\ m[j] -> x[i] + p[i] <= x[j] \/ x[j] + p[j] <= x[i]);
predicate gecode_schedule_unary(array[int] of var int: x, array[int] of int: p) =
  gecode_schedule_unary_optional(x, p, array1d(index_set(x), [true | each in x]));
