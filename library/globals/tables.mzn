% Relations given by their tuples, or by the paths of a decision diagram.

include "support.mzn";

predicate fzn_table_int(array[int] of var int: xs, array[int] of int: rows);
predicate fzn_table_int_reif(array[int] of var int: xs, array[int] of int: rows, var bool: b) =
  let { int: width = length(xs) } in
  b <-> exists(row in 0..length(rows) div width - 1)(forall(i in 1..width)(xs[i] = rows[row * width + i]));

predicate clpzinc_one_of_rows(array[int] of var int: xs, array[int] of int: rows) =
  if length(rows) = 0 then false else fzn_table_int(xs, rows) endif;

test clpzinc_has_columns(int: rows, int: columns, int: variables) =
  assert(rows = 0 \/ columns = variables, "table: each tuple must be as long as the array of variables");

predicate table(array[int] of var int: xs, array[int, int] of int: tuples) =
  clpzinc_has_columns(card(index_set_1of2(tuples)), card(index_set_2of2(tuples)), length(xs)) /\
  if length(xs) = 0 then card(index_set_1of2(tuples)) > 0
  else clpzinc_one_of_rows(array1d(xs), array1d(tuples)) endif;

% An absent variable or entry matches anything.
predicate table(array[int] of var opt int: xs, array[int, int] of opt int: tuples) =
  clpzinc_has_columns(card(index_set_1of2(tuples)), card(index_set_2of2(tuples)), length(xs)) /\
  let { array[int] of var opt int: x = array1d(xs); array[int] of opt int: t = array1d(tuples) } in
  exists(row in 0..card(index_set_1of2(tuples)) - 1)(
    forall(i in index_set(x) where occurs(t[row * length(x) + i]))(absent(x[i]) \/ x[i] = t[row * length(x) + i])
  );

% In a diagram node 1 is the root, node 0 the end, and an edge that leaves level i reads variable i.

function array[int] of set of int: clpzinc_edges_by_level(int: levels, array[int] of int: level, array[int] of int: from) =
  [{e | e in index_set(from) where level[from[e]] = i} | i in 1..levels];

test clpzinc_diagram(int: N, array[int] of int: level, int: E, array[int] of int: edge_lengths) =
  assert(index_set(level) = 1..N, "mdd: there must be a level for each of the nodes 1..N") /\
  assert(forall(n in edge_lengths)(n = E), "mdd: each array about the edges must have E elements");

% One table for each level links the node before, the value, the node after and the cost.
predicate clpzinc_diagram_path(
  array[int] of var int: xs, array[int] of set of int: edges, array[int] of int: from, array[int] of set of int: label,
  array[int] of int: cost, array[int] of int: to, var int: total
) =
  if exists(leaving in edges)(leaving = {}) then false else
    let {
      array[0..length(xs)] of var 0..max(to ++ [1]): node;
      array[index_set(xs)] of var min(cost ++ [0])..max(cost ++ [0]): paid;
    } in
    node[0] = 1 /\ node[length(xs)] = 0 /\ total = sum(paid) /\
    forall(i in index_set(xs))(
      clpzinc_one_of_rows(
        [node[i - 1], xs[i], node[i], paid[i]],
        [entry | e in edges[i], value in label[e], entry in [from[e], value, to[e], cost[e]]]
      )
    )
  endif;
predicate clpzinc_diagram_path_reif(
  array[int] of var int: xs, array[int] of set of int: edges, array[int] of int: from, array[int] of set of int: label,
  array[int] of int: cost, array[int] of int: to, var int: total, var bool: b
) =
  let { array[int] of var bool: taken = clpzinc_edges_taken(xs, edges, from, label, to) } in
  b <-> exists(e in index_set(to) where to[e] = 0)(taken[e]) /\ total = sum(e in index_set(to))(cost[e] * taken[e]);

% The edges that the values follow from the root.
function array[int] of var bool: clpzinc_edges_taken(
  array[int] of var int: xs, array[int] of set of int: edges, array[int] of int: from, array[int] of set of int: label,
  array[int] of int: to
) :: promise_total =
  let {
    array[index_set(from)] of var bool: taken;
    constraint forall(e in index_set(from) diff array_union(edges))(not taken[e]);
    constraint forall(i in index_set(xs), node in {from[e] | e in edges[i]})(
      let {
        var bool: reached = if i = 1 then node = 1 else exists(e in edges[i - 1] where to[e] = node)(taken[e]) endif
      } in forall(e in edges[i] where from[e] = node)(taken[e] <-> reached /\ xs[i] in label[e])
    );
  } in taken;

predicate cost_mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total_cost
) =
  clpzinc_diagram(N, level, E, [length(from), length(label), length(cost), length(to)]) /\
  clpzinc_diagram_path(array1d(xs), clpzinc_edges_by_level(length(xs), level, from), from, label, cost, to, total_cost);

predicate mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) = cost_mdd(xs, N, level, E, from, label, [0 | e in 1..E], to, 0);

predicate mdd_nondet(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  clpzinc_diagram(N, level, E, [length(from), length(label), length(to)]) /\
  let {
    array[int] of set of int: edges = clpzinc_edges_by_level(length(xs), level, from);
    array[int] of var bool: taken = clpzinc_edges_taken(array1d(xs), edges, from, label, to);
  } in
  forall(leaving in edges)(exists(e in leaving)(taken[e])) /\ exists(e in index_set(to) where to[e] = 0)(taken[e]);
