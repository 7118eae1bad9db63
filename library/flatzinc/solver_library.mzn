% For MiniZinc, as the solver library that `clpzinc install-solver` writes: it keeps these global constraints whole.
% Each goes into the FlatZinc as a `clpzinc_whole_` predicate, which whole_globals.mzn reads back.
%
% A `_reif` form is here if MiniZinc's own is missing or loses solutions in some version. MiniZinc matches the forms of
% a predicate by the names of their parameters, so those are the ones of its library.

function int: clpzinc_first_index(array[int] of var int: xs) = if length(xs) = 0 then 1 else min(index_set(xs)) endif;

function array[int] of var int: clpzinc_from_one(array[int] of var int: xs, set of int: symbols) =
  [x - min(symbols) + 1 | x in xs];

predicate clpzinc_whole_all_different_int(array[int] of var int: xs);
predicate fzn_all_different_int(array[int] of var int: xs) = clpzinc_whole_all_different_int(xs);

predicate clpzinc_whole_alldifferent_except(array[int] of var int: xs, set of int: except);
predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except) =
  clpzinc_whole_alldifferent_except(xs, except);
predicate fzn_alldifferent_except_0(array[int] of var int: vs) = clpzinc_whole_alldifferent_except(vs, {0});

predicate clpzinc_whole_circuit(array[int] of var int: xs, int: first);
predicate fzn_circuit(array[int] of var int: xs) = clpzinc_whole_circuit(xs, clpzinc_first_index(xs));
predicate clpzinc_whole_circuit_reif(array[int] of var int: xs, int: first, var bool: b);
predicate fzn_circuit_reif(array[int] of var int: xs, var bool: b) =
  clpzinc_whole_circuit_reif(xs, clpzinc_first_index(xs), b);

predicate clpzinc_whole_subcircuit(array[int] of var int: xs, int: first);
predicate fzn_subcircuit(array[int] of var int: xs) = clpzinc_whole_subcircuit(xs, clpzinc_first_index(xs));
predicate clpzinc_whole_subcircuit_reif(array[int] of var int: xs, int: first, var bool: b);
predicate fzn_subcircuit_reif(array[int] of var int: xs, var bool: b) =
  clpzinc_whole_subcircuit_reif(xs, clpzinc_first_index(xs), b);

predicate clpzinc_whole_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  clpzinc_whole_inverse(f, clpzinc_first_index(f), invf, clpzinc_first_index(invf));

predicate clpzinc_whole_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity
);
predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity
) = clpzinc_whole_cumulative(start, duration, resource, capacity);
predicate clpzinc_whole_cumulative_reif(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity,
  var bool: b
);
predicate fzn_cumulative_reif(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity,
  var bool: b
) = clpzinc_whole_cumulative_reif(start, duration, resource, capacity, b);

predicate clpzinc_whole_disjunctive(array[int] of var int: start, array[int] of var int: duration);
predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  clpzinc_whole_disjunctive(start, duration);

predicate clpzinc_whole_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration);
predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  clpzinc_whole_disjunctive_strict(start, duration);

predicate clpzinc_whole_diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
);
predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
) = clpzinc_whole_diffn(x, y, dx, dy);

predicate clpzinc_whole_table_int(array[int] of var int: xs, int: count, array[int] of int: rows);
predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  clpzinc_whole_table_int(xs, card(index_set_1of2(tuples)), array1d(tuples));
predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  clpzinc_whole_table_int(
    [bool2int(each) | each in xs], card(index_set_1of2(tuples)), [bool2int(each) | each in array1d(tuples)]
  );
predicate clpzinc_whole_table_int_reif(array[int] of var int: xs, int: count, array[int] of int: rows, var bool: b);
predicate fzn_table_int_reif(array[int] of var int: xs, array[int, int] of int: tuples, var bool: b) =
  clpzinc_whole_table_int_reif(xs, card(index_set_1of2(tuples)), array1d(tuples), b);
predicate fzn_table_bool_reif(array[int] of var bool: xs, array[int, int] of bool: tuples, var bool: b) =
  clpzinc_whole_table_int_reif(
    [bool2int(each) | each in xs], card(index_set_1of2(tuples)), [bool2int(each) | each in array1d(tuples)], b
  );

predicate clpzinc_whole_regular(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F
);
predicate fzn_regular(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  clpzinc_whole_regular(xs, Q, S, array1d(d), q0, F);
predicate clpzinc_whole_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F, var bool: b
);
predicate fzn_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: b
) = clpzinc_whole_regular_reif(xs, Q, S, array1d(d), q0, F, b);
predicate fzn_regular_set_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: b
) = clpzinc_whole_regular_reif(clpzinc_from_one(xs, S), Q, card(S), array1d(d), q0, F, b);

predicate clpzinc_whole_regular_nfa_reif(
  array[int] of var int: xs, int: Q, int: S, array[int] of set of int: d, int: q0, set of int: F, var bool: b
);
predicate fzn_regular_nfa_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0, set of int: F, var bool: b
) = clpzinc_whole_regular_nfa_reif(xs, Q, S, array1d(d), q0, F, b);
predicate fzn_regular_nfa_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F,
  var bool: b
) = clpzinc_whole_regular_nfa_reif(clpzinc_from_one(xs, S), Q, card(S), array1d(d), q0, F, b);
% MiniZinc keeps the overload above in a file of this name, which has to be replaced too.
predicate fzn_regular_nfa_set_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F,
  var bool: b
) = fzn_regular_nfa_reif(xs, Q, S, d, q0, F, b);

predicate clpzinc_whole_cost_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F, array[int] of int: cost,
  var int: total_cost, var bool: b
);
predicate fzn_cost_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost, var bool: b
) = clpzinc_whole_cost_regular_reif(xs, Q, S, array1d(d), q0, F, array1d(cost), total_cost, b);

predicate clpzinc_whole_mdd_reif(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to, var bool: b
);
predicate fzn_mdd_reif(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to, var bool: b
) = clpzinc_whole_mdd_reif(xs, N, level, E, from, label, to, b);

predicate clpzinc_whole_mdd_nondet_reif(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to, var bool: b
);
predicate fzn_mdd_nondet_reif(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to, var bool: b
) = clpzinc_whole_mdd_nondet_reif(xs, N, level, E, from, label, to, b);

predicate clpzinc_whole_cost_mdd_reif(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total_cost, var bool: b
);
predicate fzn_cost_mdd_reif(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total_cost, var bool: b
) = clpzinc_whole_cost_mdd_reif(xs, N, level, E, from, label, cost, to, total_cost, b);

predicate clpzinc_whole_count_eq(array[int] of var int: xs, var int: value, var int: n);
predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n) = clpzinc_whole_count_eq(xs, value, n);

predicate clpzinc_whole_global_cardinality(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
);
predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count) =
  clpzinc_whole_global_cardinality(xs, cover, count);

predicate clpzinc_whole_global_cardinality_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
);
predicate fzn_global_cardinality_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
) = clpzinc_whole_global_cardinality_closed(xs, cover, count);

predicate clpzinc_whole_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lower_bound, array[int] of int: upper_bound
);
predicate fzn_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lower_bound, array[int] of int: upper_bound
) = clpzinc_whole_global_cardinality_low_up(xs, cover, lower_bound, upper_bound);

predicate clpzinc_whole_global_cardinality_low_up_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lower_bound, array[int] of int: upper_bound
);
predicate fzn_global_cardinality_low_up_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: lower_bound, array[int] of int: upper_bound
) = clpzinc_whole_global_cardinality_low_up_closed(xs, cover, lower_bound, upper_bound);

predicate clpzinc_whole_lex_less_int(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys) = clpzinc_whole_lex_less_int(xs, ys);
predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  clpzinc_whole_lex_less_int([bool2int(each) | each in xs], [bool2int(each) | each in ys]);

predicate clpzinc_whole_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) =
  clpzinc_whole_lex_lesseq_int(xs, ys);
predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  clpzinc_whole_lex_lesseq_int([bool2int(each) | each in xs], [bool2int(each) | each in ys]);

predicate clpzinc_whole_value_precede_int(int: before, int: after, array[int] of var int: xs);
predicate fzn_value_precede_int(int: before, int: after, array[int] of var int: xs) =
  clpzinc_whole_value_precede_int(before, after, xs);
predicate clpzinc_whole_value_precede_int_reif(int: before, int: after, array[int] of var int: xs, var bool: b);
predicate fzn_value_precede_int_reif(int: before, int: after, array[int] of var int: xs, var bool: b) =
  clpzinc_whole_value_precede_int_reif(before, after, xs, b);

predicate clpzinc_whole_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs);
predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) =
  clpzinc_whole_value_precede_chain_int(order, xs);
predicate clpzinc_whole_value_precede_chain_int_reif(array[int] of int: order, array[int] of var int: xs, var bool: b);
predicate fzn_value_precede_chain_int_reif(array[int] of int: order, array[int] of var int: xs, var bool: b) =
  clpzinc_whole_value_precede_chain_int_reif(order, xs, b);

predicate clpzinc_whole_seq_precede_chain_int(array[int] of var int: xs);
predicate fzn_seq_precede_chain_int(array[int] of var int: xs) = clpzinc_whole_seq_precede_chain_int(xs);
predicate clpzinc_whole_seq_precede_chain_int_reif(array[int] of var int: xs, var bool: b);
predicate fzn_seq_precede_chain_int_reif(array[int] of var int: xs, var bool: b) =
  clpzinc_whole_seq_precede_chain_int_reif(xs, b);

predicate clpzinc_whole_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight);
predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  clpzinc_whole_bin_packing(capacity, bin, weight);

predicate clpzinc_whole_bin_packing_capa(
  array[int] of int: capacity, int: first, array[int] of var int: bin, array[int] of int: weight
);
predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  clpzinc_whole_bin_packing_capa(capacity, clpzinc_first_index(capacity), bin, weight);

predicate clpzinc_whole_bin_packing_load(
  array[int] of var int: load, int: first, array[int] of var int: bin, array[int] of int: weight
);
predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  clpzinc_whole_bin_packing_load(load, clpzinc_first_index(load), bin, weight);
