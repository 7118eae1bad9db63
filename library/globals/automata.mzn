% Sequences that a finite automaton accepts. State 0 rejects whatever follows.

include "support.mzn";
include "tables.mzn";

test clpzinc_automaton(int: Q, int: symbols, int: transitions, int: q0, set of int: F) =
  assert(transitions = Q * symbols, "regular: the transitions must have a row for each state and a column for each symbol") /\
  assert(q0 in 1..Q /\ F subset 1..Q, "regular: the initial and the accepting states must lie in 1..Q");

test clpzinc_targets(int: Q, array[int] of int: d) =
  assert(forall(q in d)(q in 0..Q), "regular: each transition must lead to a state in 0..Q");

% Element i is the state after i symbols, from i = 0.
function array[int] of var int: clpzinc_run(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0
) :: promise_total =
  let {
    array[int] of int: next = [0 | symbol in 1..S] ++ d;
    array[0..length(xs)] of var 0..Q: state;
    constraint state[0] = q0;
    constraint forall(i in index_set(xs))(state[i] = next[state[i - 1] * S + clpzinc_clamp(xs[i], 1..S)]);
  } in state;

predicate fzn_regular(array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F);
predicate fzn_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F, var bool: b
) = b <-> clpzinc_all_in(xs, 1..S) /\ clpzinc_run(xs, Q, S, d, q0)[length(xs)] in F;

predicate clpzinc_accepts(array[int] of var int: xs, int: Q, set of int: S, array[int] of int: d, int: q0, set of int: F) =
  clpzinc_automaton(Q, card(S), length(d), q0, F) /\ clpzinc_targets(Q, d) /\
  if length(xs) = 0 then q0 in F
  elseif S = {} then false
  else
    assert(card(S) = max(S) - min(S) + 1, "regular: the symbols must be a range") /\
    clpzinc_all_in(xs, S) /\ fzn_regular([x - min(S) + 1 | x in xs], Q, card(S), d, q0, F)
  endif;

predicate regular(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  clpzinc_accepts(xs, Q, 1..S, array1d(d), q0, F);
predicate regular(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F) =
  clpzinc_accepts(xs, Q, S, array1d(d), q0, F);

predicate regular(array[int] of var int: xs, array[int, int] of opt int: d, int: q0, set of int: F) =
  let { int: shift = 1 - min(index_set_1of2(d)) } in
  clpzinc_accepts(
    xs, card(index_set_1of2(d)), index_set_2of2(d),
    [if occurs(q) then deopt(q) + shift else 0 endif | q in array1d(d)], q0 + shift, {q + shift | q in F}
  );

predicate regular(array[int] of var $$E: xs, string: regexp) =
  let {
    set of $$E: symbols = if length(xs) = 0 then to_enum(enum_of(xs), 1..1) else lb_array(xs)..ub_array(xs) endif;
    % The number of states, their transitions, and then the accepting ones. The initial state is 1.
    array[int] of int: automaton = clpzinc_regex_dfa(regexp, min(symbols), max(symbols));
    int: last = 1 + automaton[1] * card(symbols);
  } in
  clpzinc_accepts(
    xs, automaton[1], symbols, [automaton[i] | i in 2..last], 1, {automaton[i] | i in last + 1..length(automaton)}
  );

% One table for each step links the state before, the symbol, the state after and the cost.
predicate clpzinc_run_costs(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F, array[int] of int: cost,
  var int: total
) =
  let {
    array[0..length(xs)] of var 1..Q: state;
    array[index_set(xs)] of var min(cost)..max(cost): paid;
    array[int] of int: rows =
      [entry | k in index_set(d) where d[k] > 0, entry in [(k - 1) div S + 1, (k - 1) mod S + 1, d[k], cost[k]]];
  } in
  state[0] = q0 /\ state[length(xs)] in F /\ total = sum(paid) /\
  forall(i in index_set(xs))(clpzinc_one_of_rows([state[i - 1], xs[i], state[i], paid[i]], rows));
predicate clpzinc_run_costs_reif(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F, array[int] of int: cost,
  var int: total, var bool: b
) =
  let {
    array[int] of var int: state = clpzinc_run(xs, Q, S, d, q0);
    array[int] of int: paid = [0 | symbol in 1..S] ++ cost;
  } in
  b <-> clpzinc_all_in(xs, 1..S) /\ state[length(xs)] in F /\
        total = sum(i in index_set(xs))(paid[state[i - 1] * S + clpzinc_clamp(xs[i], 1..S)]);

predicate cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost
) =
  clpzinc_automaton(Q, S, length(d), q0, F) /\ clpzinc_targets(Q, array1d(d)) /\
  clpzinc_same_length("cost_regular", [length(d), length(cost)]) /\
  clpzinc_run_costs(array1d(xs), Q, S, array1d(d), q0, F, array1d(cost), total_cost);

% Element [i, q] says whether the first i symbols can lead from a state of `start` to state q,
% where `symbols[p, q]` are those that lead from p to q.
function array[int, int] of var bool: clpzinc_states_reached(
  array[int] of var int: xs, array[int, int] of set of int: symbols, set of int: start
) :: promise_total =
  let {
    set of int: states = index_set_1of2(symbols);
    array[0..length(xs), states] of var bool: reached;
    constraint forall(q in states)(reached[0, q] <-> q in start);
    constraint forall(i in index_set(xs), q in states)(
      reached[i, q] <-> exists(p in states where symbols[p, q] != {})(reached[i - 1, p] /\ xs[i] in symbols[p, q])
    );
  } in reached;

% Reading the sequence from both ends lets each symbol be checked against the whole of it.
predicate regular_nfa(array[int] of var int: xs, array[int, int] of set of int: d, int: q0, set of int: F) =
  let {
    array[int] of var int: x = array1d(xs);
    int: n = length(x);
    set of int: states = index_set_1of2(d);
    set of int: S = index_set_2of2(d);
    array[int, int] of var bool: forward =
      clpzinc_states_reached(x, array2d(states, states, [{s | s in S where q in d[p, s]} | p, q in states]), {q0});
    array[int, int] of var bool: backward = clpzinc_states_reached(
      reverse(x), array2d(states, states, [{s | s in S where p in d[q, s]} | p, q in states]), F
    );
  } in
  assert(
    forall(targets in array1d(d) ++ [{q0}, F])(targets subset states), "regular_nfa: a state has no row of transitions"
  ) /\
  clpzinc_all_in(x, S) /\ backward[n, q0] /\
  forall(i in 1..n, s in S)(x[i] = s -> exists(p in states, q in d[p, s])(forward[i - 1, p] /\ backward[n - i, q]));

predicate regular_nfa(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F
) = clpzinc_automaton(Q, card(S), length(d), q0, F) /\ regular_nfa(xs, array2d(1..Q, S, array1d(d)), q0, F);
predicate regular_nfa(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F
) = regular_nfa(xs, Q, 1..S, d, q0, F);
