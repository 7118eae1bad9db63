% For MiniZinc, as the solver library that `clpzinc install-solver` writes: it keeps these global constraints whole.
% Each goes into the FlatZinc as a `clpzinc_whole_` predicate, which whole_globals.mzn reads back.

function int: clpzinc_first_index(array[int] of var int: xs) = if length(xs) = 0 then 1 else min(index_set(xs)) endif;

predicate clpzinc_whole_all_different_int(array[int] of var int: xs);
predicate fzn_all_different_int(array[int] of var int: xs) = clpzinc_whole_all_different_int(xs);

predicate clpzinc_whole_alldifferent_except(array[int] of var int: xs, set of int: exempt);
predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: exempt) =
  clpzinc_whole_alldifferent_except(xs, exempt);
predicate fzn_alldifferent_except_0(array[int] of var int: xs) = clpzinc_whole_alldifferent_except(xs, {0});

predicate clpzinc_whole_circuit(array[int] of var int: xs, int: first);
predicate fzn_circuit(array[int] of var int: xs) = clpzinc_whole_circuit(xs, clpzinc_first_index(xs));

predicate clpzinc_whole_subcircuit(array[int] of var int: xs, int: first);
predicate fzn_subcircuit(array[int] of var int: xs) = clpzinc_whole_subcircuit(xs, clpzinc_first_index(xs));

predicate clpzinc_whole_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  clpzinc_whole_inverse(f, clpzinc_first_index(f), g, clpzinc_first_index(g));

predicate clpzinc_whole_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: capacity
);
predicate fzn_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: capacity
) = clpzinc_whole_cumulative(s, d, r, capacity);

predicate clpzinc_whole_disjunctive(array[int] of var int: s, array[int] of var int: d);
predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) = clpzinc_whole_disjunctive(s, d);

predicate clpzinc_whole_disjunctive_strict(array[int] of var int: s, array[int] of var int: d);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  clpzinc_whole_disjunctive_strict(s, d);

predicate clpzinc_whole_diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
);
predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
) = clpzinc_whole_diffn(x, y, dx, dy);

predicate clpzinc_whole_table_int(array[int] of var int: xs, int: count, array[int] of int: rows);
predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: rows) =
  clpzinc_whole_table_int(xs, card(index_set_1of2(rows)), array1d(rows));
predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: rows) =
  clpzinc_whole_table_int([bool2int(x) | x in xs], card(index_set_1of2(rows)), [bool2int(v) | v in array1d(rows)]);

predicate clpzinc_whole_regular(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F
);
predicate fzn_regular(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  clpzinc_whole_regular(xs, Q, S, array1d(d), q0, F);

predicate clpzinc_whole_count_eq(array[int] of var int: xs, var int: value, var int: n);
predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n) = clpzinc_whole_count_eq(xs, value, n);

predicate clpzinc_whole_global_cardinality(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: counts
);
predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover, array[int] of var int: counts) =
  clpzinc_whole_global_cardinality(xs, cover, counts);

predicate clpzinc_whole_global_cardinality_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: counts
);
predicate fzn_global_cardinality_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: counts
) = clpzinc_whole_global_cardinality_closed(xs, cover, counts);

predicate clpzinc_whole_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: least, array[int] of int: most
);
predicate fzn_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: least, array[int] of int: most
) = clpzinc_whole_global_cardinality_low_up(xs, cover, least, most);

predicate clpzinc_whole_global_cardinality_low_up_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: least, array[int] of int: most
);
predicate fzn_global_cardinality_low_up_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: least, array[int] of int: most
) = clpzinc_whole_global_cardinality_low_up_closed(xs, cover, least, most);

predicate clpzinc_whole_lex_less_int(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys) = clpzinc_whole_lex_less_int(xs, ys);

predicate clpzinc_whole_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) =
  clpzinc_whole_lex_lesseq_int(xs, ys);
predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  clpzinc_whole_lex_less_int([bool2int(x) | x in xs], [bool2int(y) | y in ys]);
predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  clpzinc_whole_lex_lesseq_int([bool2int(x) | x in xs], [bool2int(y) | y in ys]);

predicate clpzinc_whole_value_precede_int(int: s, int: t, array[int] of var int: xs);
predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: xs) = clpzinc_whole_value_precede_int(s, t, xs);

predicate clpzinc_whole_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs);
predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) =
  clpzinc_whole_value_precede_chain_int(order, xs);

predicate clpzinc_whole_seq_precede_chain_int(array[int] of var int: xs);
predicate fzn_seq_precede_chain_int(array[int] of var int: xs) = clpzinc_whole_seq_precede_chain_int(xs);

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
