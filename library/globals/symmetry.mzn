% Lexicographic order and the precedence of values, as used to break symmetries.

include "support.mzn";

% The order of two sequences, given how their elements compare. `on_tie` settles equal ones.
function var bool: clpzinc_lex(array[int] of var bool: less, array[int] of var bool: at_most, bool: on_tie) :: promise_total =
  let {
    array[1..length(less) + 1] of var bool: holds_from;
    constraint holds_from[length(less) + 1] = on_tie;
    constraint forall(back in index_set(less), i = length(less) + 1 - back)(
      holds_from[i] <-> at_most[i] /\ (less[i] \/ holds_from[i + 1])
    );
  } in holds_from[1];

predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_lex_less_int_reif(array[int] of var int: xs, array[int] of var int: ys, var bool: b) =
  b <-> clpzinc_lex([xs[i] < ys[i] | i in index_set(xs)], [xs[i] <= ys[i] | i in index_set(xs)], false);

predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_lex_lesseq_int_reif(array[int] of var int: xs, array[int] of var int: ys, var bool: b) =
  b <-> clpzinc_lex([xs[i] < ys[i] | i in index_set(xs)], [xs[i] <= ys[i] | i in index_set(xs)], true);

% Only the common length is compared. Where that ties, the shorter sequence is the lesser.
predicate clpzinc_lex_before(array[int] of var int: xs, array[int] of var int: ys, bool: on_tie) =
  let { set of int: common = 1..min(length(xs), length(ys)) } in
  if card(common) = 0 then on_tie
  elseif on_tie then fzn_lex_lesseq_int([xs[i] | i in common], [ys[i] | i in common])
  else fzn_lex_less_int([xs[i] | i in common], [ys[i] | i in common]) endif;
predicate clpzinc_lex_before(array[int] of var float: xs, array[int] of var float: ys, bool: on_tie) =
  let { set of int: common = 1..min(length(xs), length(ys)) } in
  clpzinc_lex([xs[i] < ys[i] | i in common], [xs[i] <= ys[i] | i in common], on_tie);
predicate clpzinc_lex_before(array[int] of var set of int: xs, array[int] of var set of int: ys, bool: on_tie) =
  let { set of int: common = 1..min(length(xs), length(ys)) } in
  clpzinc_lex([xs[i] < ys[i] | i in common], [xs[i] <= ys[i] | i in common], on_tie);

predicate lex_less(array[int] of var int: xs, array[int] of var int: ys) =
  clpzinc_lex_before(array1d(xs), array1d(ys), length(xs) < length(ys));
predicate lex_less(array[int] of var float: xs, array[int] of var float: ys) =
  clpzinc_lex_before(array1d(xs), array1d(ys), length(xs) < length(ys));
predicate lex_less(array[int] of var set of int: xs, array[int] of var set of int: ys) =
  clpzinc_lex_before(array1d(xs), array1d(ys), length(xs) < length(ys));
predicate lex_lesseq(array[int] of var int: xs, array[int] of var int: ys) =
  clpzinc_lex_before(array1d(xs), array1d(ys), length(xs) <= length(ys));
predicate lex_lesseq(array[int] of var float: xs, array[int] of var float: ys) =
  clpzinc_lex_before(array1d(xs), array1d(ys), length(xs) <= length(ys));
predicate lex_lesseq(array[int] of var set of int: xs, array[int] of var set of int: ys) =
  clpzinc_lex_before(array1d(xs), array1d(ys), length(xs) <= length(ys));

predicate lex_greater(array[int] of var int: xs, array[int] of var int: ys) = lex_less(ys, xs);
predicate lex_greater(array[int] of var float: xs, array[int] of var float: ys) = lex_less(ys, xs);
predicate lex_greater(array[int] of var set of int: xs, array[int] of var set of int: ys) = lex_less(ys, xs);
predicate lex_greatereq(array[int] of var int: xs, array[int] of var int: ys) = lex_lesseq(ys, xs);
predicate lex_greatereq(array[int] of var float: xs, array[int] of var float: ys) = lex_lesseq(ys, xs);
predicate lex_greatereq(array[int] of var set of int: xs, array[int] of var set of int: ys) = lex_lesseq(ys, xs);
predicate lex_lt(array[int] of var int: xs, array[int] of var int: ys) = lex_less(xs, ys);
predicate lex_lt(array[int] of var float: xs, array[int] of var float: ys) = lex_less(xs, ys);
predicate lex_lt(array[int] of var set of int: xs, array[int] of var set of int: ys) = lex_less(xs, ys);
predicate lex_leq(array[int] of var int: xs, array[int] of var int: ys) = lex_lesseq(xs, ys);
predicate lex_leq(array[int] of var float: xs, array[int] of var float: ys) = lex_lesseq(xs, ys);
predicate lex_leq(array[int] of var set of int: xs, array[int] of var set of int: ys) = lex_lesseq(xs, ys);

% Each column comes before its neighbour on the right (`step` 1) or on the left (`step` -1).
predicate clpzinc_columns_ordered(array[int, int] of var int: xs, int: step, bool: on_tie) =
  forall(j in index_set_2of2(xs) where j + step in index_set_2of2(xs))(
    clpzinc_lex_before([xs[i, j] | i in index_set_1of2(xs)], [xs[i, j + step] | i in index_set_1of2(xs)], on_tie)
  );

predicate clpzinc_rows_ordered(array[int, int] of var int: xs, bool: on_tie) =
  forall(i in index_set_1of2(xs) where i + 1 in index_set_1of2(xs))(
    clpzinc_lex_before([xs[i, j] | j in index_set_2of2(xs)], [xs[i + 1, j] | j in index_set_2of2(xs)], on_tie)
  );

predicate lex_chain_less(array[int, int] of var int: xs) = clpzinc_columns_ordered(xs, 1, false);
predicate lex_chain_lesseq(array[int, int] of var int: xs) = clpzinc_columns_ordered(xs, 1, true);
predicate lex_chain(array[int, int] of var int: xs) = lex_chain_lesseq(xs);
predicate lex_chain_greater(array[int, int] of var int: xs) = clpzinc_columns_ordered(xs, -1, false);
predicate lex_chain_greatereq(array[int, int] of var int: xs) = clpzinc_columns_ordered(xs, -1, true);
predicate lex2(array[int, int] of var int: xs) = clpzinc_rows_ordered(xs, true) /\ lex_chain_lesseq(xs);
predicate strict_lex2(array[int, int] of var int: xs) = clpzinc_rows_ordered(xs, false) /\ lex_chain_less(xs);
predicate lex2_strict(array[int, int] of var int: xs) = strict_lex2(xs);

% Each row sums to exactly 1 (kind 1) or to at most 1 (kind 2).
predicate clpzinc_orbitope(array[int, int] of var int: xs, int: kind) =
  forall(i in index_set_1of2(xs) where kind in 1..2)(
    let { var int: ones = sum(j in index_set_2of2(xs))(xs[i, j]) } in if kind = 1 then ones = 1 else ones <= 1 endif
  );
predicate lex_chain_lesseq_orbitope(array[int, int] of var int: xs, int: kind) =
  lex_chain_lesseq(xs) /\ clpzinc_orbitope(xs, kind);
predicate lex_chain_greatereq_orbitope(array[int, int] of var int: xs, int: kind) =
  lex_chain_greatereq(xs) /\ clpzinc_orbitope(xs, kind);

% The rows are arrangements of the indices. Each map from one row onto another is a symmetry.
predicate var_perm_sym(array[int] of var int: xs, array[int, int] of int: permutations) =
  forall(p, q in index_set_1of2(permutations) where p != q)(
    lex_lesseq(xs, [xs[permutations[q, k]] | k in arg_sort(row(permutations, p))])
  );

predicate var_sqr_sym(array[int, int] of var int: xs) =
  let { int: n = card(index_set_1of2(xs)); array[int] of var int: x = array1d(xs) } in
  assert(length(x) = n * n, "var_sqr_sym: the array must be square") /\
  forall(transposed, rows_flipped, columns_flipped in [false, true] where transposed \/ rows_flipped \/ columns_flipped)(
    lex_lesseq(x, [
      let {
        int: row = if rows_flipped then n - 1 - i else i endif;
        int: column = if columns_flipped then n - 1 - j else j endif;
      } in if transposed then x[column * n + row + 1] else x[row * n + column + 1] endif
    | i, j in 0..n - 1])
  );

% Wherever `second` holds, `first` has held at an earlier position.
predicate clpzinc_precedes(array[int] of var bool: first, array[int] of var bool: second) =
  let { array[int] of var bool: seen = clpzinc_any_so_far(first) } in
  forall(i in index_set(second))(second[i] -> seen[i - 1]);

predicate clpzinc_each_precedes(array[int] of int: order, array[int] of var opt int: xs) =
  forall(k in 2..length(order))(
    clpzinc_precedes([clpzinc_is(x, order[k - 1]) | x in xs], [clpzinc_is(x, order[k]) | x in xs])
  );

predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs);
predicate fzn_value_precede_chain_int_reif(array[int] of int: order, array[int] of var int: xs, var bool: b) =
  b <-> clpzinc_each_precedes(order, xs);

predicate value_precede_chain(array[int] of int: order, array[int] of var int: xs) =
  if length(order) < 2 \/ length(xs) = 0 then true
  elseif clpzinc_distinct(order) then fzn_value_precede_chain_int(array1d(order), array1d(xs))
  else clpzinc_each_precedes(array1d(order), xs) endif;
predicate value_precede_chain(array[int] of int: order, array[int] of var opt int: xs) =
  clpzinc_each_precedes(array1d(order), xs);
predicate value_precede_chain(array[int] of int: order, array[int] of var set of int: xs) =
  forall(k in index_set(order) where k + 1 in index_set(order))(value_precede(order[k], order[k + 1], xs));

predicate value_precede(int: before, int: after, array[int] of var int: xs) = value_precede_chain([before, after], xs);
predicate value_precede(int: before, int: after, array[int] of var opt int: xs) = value_precede_chain([before, after], xs);
predicate value_precede(int: before, int: after, array[int] of var set of int: xs) =
  clpzinc_precedes([before in x /\ not (after in x) | x in xs], [after in x /\ not (before in x) | x in xs]);

% No value can exceed the number of positions, so the chain needs no bounds.
predicate seq_precede_chain(array[int] of var int: xs) =
  let {
    int: n = length(xs);
    int: last = if n > 0 /\ clpzinc_bounded(xs) then min(n, ub_array(xs)) else n endif;
  } in forall(x in xs)(x <= n) /\ value_precede_chain([value | value in 1..last], xs);
predicate seq_precede_chain(array[int] of var set of int: xs) =
  forall(value in array_union([ub(x) | x in xs]) where value > 1)(
    clpzinc_precedes([value - 1 in x | x in xs], [value in x | x in xs])
  );
