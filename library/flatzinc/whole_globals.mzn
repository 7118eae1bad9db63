% The global constraints in FlatZinc that MiniZinc made with solver_library.mzn. Its arrays all start at 1,
% so an index set that matters comes as its first index. A call of `p_reif` is read as a reified call of `p`.

function array[int] of var int: clpzinc_indexed_from(int: first, array[int] of var int: xs) =
  array1d(first..first + length(xs) - 1, xs);

predicate clpzinc_whole_all_different_int(array[int] of var int: xs) = all_different(xs);
predicate clpzinc_whole_alldifferent_except(array[int] of var int: xs, set of int: exempt) =
  alldifferent_except(xs, exempt);
predicate clpzinc_whole_circuit(array[int] of var int: xs, int: first) = circuit(clpzinc_indexed_from(first, xs));
predicate clpzinc_whole_subcircuit(array[int] of var int: xs, int: first) =
  subcircuit(clpzinc_indexed_from(first, xs));
predicate clpzinc_whole_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first) =
  inverse(clpzinc_indexed_from(f_first, f), clpzinc_indexed_from(g_first, g));
predicate clpzinc_whole_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: capacity
) = cumulative(s, d, r, capacity);
predicate clpzinc_whole_disjunctive(array[int] of var int: s, array[int] of var int: d) = disjunctive(s, d);
predicate clpzinc_whole_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  disjunctive_strict(s, d);
predicate clpzinc_whole_diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
) = diffn(x, y, dx, dy);
predicate clpzinc_whole_table_int(array[int] of var int: xs, int: count, array[int] of int: rows) =
  table(xs, array2d(1..count, index_set(xs), rows));
predicate clpzinc_whole_regular(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F
) = regular(xs, Q, S, array2d(1..Q, 1..S, d), q0, F);
predicate clpzinc_whole_regular_nfa(
  array[int] of var int: xs, int: Q, int: S, array[int] of set of int: d, int: q0, set of int: F
) = regular_nfa(xs, Q, S, array2d(1..Q, 1..S, d), q0, F);
predicate clpzinc_whole_cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: d, int: q0, set of int: F, array[int] of int: cost,
  var int: total
) = cost_regular(xs, Q, S, array2d(1..Q, 1..S, d), q0, F, array2d(1..Q, 1..S, cost), total);
predicate clpzinc_whole_mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) = mdd(xs, N, level, E, from, label, to);
predicate clpzinc_whole_mdd_nondet(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) = mdd_nondet(xs, N, level, E, from, label, to);
predicate clpzinc_whole_cost_mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total
) = cost_mdd(xs, N, level, E, from, label, cost, to, total);
predicate clpzinc_whole_count_eq(array[int] of var int: xs, var int: value, var int: n) = count_eq(xs, value, n);
predicate clpzinc_whole_global_cardinality(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: counts
) = global_cardinality(xs, cover, counts);
predicate clpzinc_whole_global_cardinality_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: counts
) = global_cardinality_closed(xs, cover, counts);
predicate clpzinc_whole_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: least, array[int] of int: most
) = global_cardinality(xs, cover, least, most);
predicate clpzinc_whole_global_cardinality_low_up_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of int: least, array[int] of int: most
) = global_cardinality_closed(xs, cover, least, most);
predicate clpzinc_whole_lex_less_int(array[int] of var int: xs, array[int] of var int: ys) = lex_less(xs, ys);
predicate clpzinc_whole_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) = lex_lesseq(xs, ys);
predicate clpzinc_whole_value_precede_int(int: s, int: t, array[int] of var int: xs) = value_precede(s, t, xs);
predicate clpzinc_whole_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) =
  value_precede_chain(order, xs);
predicate clpzinc_whole_seq_precede_chain_int(array[int] of var int: xs) = seq_precede_chain(xs);
predicate clpzinc_whole_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  bin_packing(capacity, bin, weight);
predicate clpzinc_whole_bin_packing_capa(
  array[int] of int: capacity, int: first, array[int] of var int: bin, array[int] of int: weight
) = bin_packing_capa(array1d(first..first + length(capacity) - 1, capacity), bin, weight);
predicate clpzinc_whole_bin_packing_load(
  array[int] of var int: load, int: first, array[int] of var int: bin, array[int] of int: weight
) = bin_packing_load(clpzinc_indexed_from(first, load), bin, weight);
