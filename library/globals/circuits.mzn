% Successor arrays that form one cycle.

include "support.mzn";

% Element k is the node reached from `start` in k steps, for k up to the number of nodes.
function array[int] of var int: clpzinc_walk(array[int] of var int: xs, int: offset, var int: start) :: promise_total =
  let {
    set of int: nodes = offset..offset + length(xs) - 1;
    array[nodes] of var int: next = array1d(nodes, [clpzinc_clamp(x, nodes) | x in xs]);
    array[1..length(xs)] of var nodes: walk;
    constraint walk[1] = next[start];
    constraint forall(k in 2..length(xs))(walk[k] = next[walk[k - 1]]);
  } in walk;

% The walk from `start` first comes back to it after `steps` steps.
predicate clpzinc_returns_after(array[int] of var int: xs, int: offset, var int: start, var int: steps) =
  let { array[int] of var int: walk = clpzinc_walk(xs, offset, start) } in
  clpzinc_all_in(xs, offset..offset + length(xs) - 1) /\
  forall(k in index_set(walk))((k < steps -> walk[k] != start) /\ (k = steps -> walk[k] = start));

predicate fzn_circuit(array[int] of var int: xs, int: offset);
predicate fzn_circuit_reif(array[int] of var int: xs, int: offset, var bool: b) =
  b <-> clpzinc_returns_after(xs, offset, offset, length(xs));

predicate fzn_subcircuit(array[int] of var int: xs, int: offset);
predicate fzn_subcircuit_reif(array[int] of var int: xs, int: offset, var bool: b) =
  let { array[int] of var bool: visited = [xs[i] != offset + i - 1 | i in index_set(xs)] } in
  b <-> clpzinc_returns_after(xs, offset, offset + clpzinc_first_hit(visited) - 1, sum(visited));

% No node is its own successor, so a single node has no circuit.
predicate circuit(array[int] of var int: xs) =
  if length(xs) < 2 then length(xs) = 0
  else clpzinc_all_in(xs, index_set(xs)) /\ fzn_circuit(array1d(xs), min(index_set(xs))) endif;

predicate subcircuit(array[int] of var int: xs) =
  if length(xs) = 0 then true
  else clpzinc_all_in(xs, index_set(xs)) /\ fzn_subcircuit(array1d(xs), min(index_set(xs))) endif;

predicate circuit(array[int] of var opt int: xs) =
  forall(i in index_set(xs))(not clpzinc_is(xs[i], i)) /\
  subcircuit(array1d(index_set(xs), [if occurs(xs[i]) then clpzinc_value(xs[i]) else i endif | i in index_set(xs)]));
