% The constraints of FlatZinc, which models may also call.
% A `_reif` form cannot call its plain form, since that call would be reified by the `_reif` form again.

predicate int_eq(var int: x, var int: y) = x = y;
predicate int_eq_reif(var int: x, var int: y, var bool: b) = b <-> (x = y);
predicate int_ne(var int: x, var int: y) = x != y;
predicate int_ne_reif(var int: x, var int: y, var bool: b) = b <-> (x != y);
predicate int_le(var int: x, var int: y) = x <= y;
predicate int_le_reif(var int: x, var int: y, var bool: b) = b <-> (x <= y);
predicate int_lt(var int: x, var int: y) = x < y;
predicate int_lt_reif(var int: x, var int: y, var bool: b) = b <-> (x < y);
predicate int_lin_eq(array[int] of int: as, array[int] of var int: xs, int: y) =
  sum(i in index_set(as))(as[i] * xs[i]) = y;
predicate int_lin_eq_reif(array[int] of int: as, array[int] of var int: xs, int: y, var bool: b) =
  b <-> (sum(i in index_set(as))(as[i] * xs[i]) = y);
predicate int_lin_ne(array[int] of int: as, array[int] of var int: xs, int: y) =
  sum(i in index_set(as))(as[i] * xs[i]) != y;
predicate int_lin_ne_reif(array[int] of int: as, array[int] of var int: xs, int: y, var bool: b) =
  b <-> (sum(i in index_set(as))(as[i] * xs[i]) != y);
predicate int_lin_le(array[int] of int: as, array[int] of var int: xs, int: y) =
  sum(i in index_set(as))(as[i] * xs[i]) <= y;
predicate int_lin_le_reif(array[int] of int: as, array[int] of var int: xs, int: y, var bool: b) =
  b <-> (sum(i in index_set(as))(as[i] * xs[i]) <= y);
predicate int_plus(var int: x, var int: y, var int: z) = z = x + y;
predicate int_times(var int: x, var int: y, var int: z) = z = x * y;
predicate int_div(var int: x, var int: y, var int: z) = z = x div y;
predicate int_min(var int: x, var int: y, var int: z) = z = min(x, y);
predicate int_max(var int: x, var int: y, var int: z) = z = max(x, y);
predicate int_pow(var int: x, var int: y, var int: z) = z = pow(x, y);
predicate int_mod(var int: x, var int: y, var int: z) = z = x mod y;
predicate int_abs(var int: x, var int: y) = y = abs(x);
predicate array_int_minimum(var int: m, array[int] of var int: xs) = m = min(xs);
predicate array_int_maximum(var int: m, array[int] of var int: xs) = m = max(xs);
predicate int_pow_fixed(var int: x, int: y, var int: z) = z = pow(x, y);
predicate array_int_element(var int: idx, array[int] of int: xs, var int: y) = y = xs[idx];
predicate array_var_int_element(var int: idx, array[int] of var int: xs, var int: y) = y = xs[idx];
predicate array_var_int_element_nonshifted(var int: idx, array[int] of var int: xs, var int: y) = y = xs[idx];
predicate array_var_int_element2d_nonshifted(var int: idx1, var int: idx2, array[int, int] of var int: xs, var int: y) =
  y = xs[idx1, idx2];

predicate bool_eq(var bool: x, var bool: y) = x = y;
predicate bool_eq_reif(var bool: x, var bool: y, var bool: b) = b <-> (x = y);
predicate bool_ne(var bool: x, var bool: y) = x != y;
predicate bool_ne_reif(var bool: x, var bool: y, var bool: b) = b <-> (x != y);
predicate bool_le(var bool: x, var bool: y) = x <= y;
predicate bool_le_reif(var bool: x, var bool: y, var bool: b) = b <-> (x <= y);
predicate bool_lt(var bool: x, var bool: y) = x < y;
predicate bool_lt_reif(var bool: x, var bool: y, var bool: b) = b <-> (x < y);
predicate bool2int(var bool: x, var int: y) = y = bool2int(x);
predicate bool_not(var bool: x, var bool: y) = x != y;
predicate bool_xor(var bool: x, var bool: y) = x xor y;
predicate bool_and(var bool: x, var bool: y, var bool: b) = b <-> (x /\ y);
predicate bool_or(var bool: x, var bool: y, var bool: b) = b <-> (x \/ y);
predicate bool_xor(var bool: x, var bool: y, var bool: b) = b <-> (x xor y);
predicate bool_clause(array[int] of var bool: xs, array[int] of var bool: ys) = clause(xs, ys);
predicate bool_clause_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: b) =
  b <-> (clause(xs, ys));
predicate bool_lin_eq(array[int] of int: as, array[int] of var bool: xs, var int: y) =
  sum(i in index_set(as))(as[i] * xs[i]) = y;
predicate bool_lin_le(array[int] of int: as, array[int] of var bool: xs, var int: y) =
  sum(i in index_set(as))(as[i] * xs[i]) <= y;
predicate array_bool_and(array[int] of var bool: xs, var bool: b) = b <-> forall(xs);
predicate array_bool_or(array[int] of var bool: xs, var bool: b) = b <-> exists(xs);
predicate array_bool_xor(array[int] of var bool: xs) = xorall(xs);
predicate array_bool_element(var int: idx, array[int] of bool: xs, var bool: y) =
  idx in index_set(xs) /\ y = xs[idx];
predicate array_var_bool_element(var int: idx, array[int] of var bool: xs, var bool: y) =
  idx in index_set(xs) /\ y = xs[idx];
predicate array_var_bool_element_nonshifted(var int: idx, array[int] of var bool: xs, var bool: y) =
  idx in index_set(xs) /\ y = xs[idx];
predicate array_var_bool_element2d_nonshifted(var int: idx1, var int: idx2, array[int, int] of var bool: xs, var bool: y) =
  idx1 in index_set_1of2(xs) /\ idx2 in index_set_2of2(xs) /\ y = xs[idx1, idx2];

predicate set_eq(var set of int: s, var set of int: t) = s = t;
predicate set_eq_reif(var set of int: s, var set of int: t, var bool: b) = b <-> (s = t);
predicate set_ne(var set of int: s, var set of int: t) = s != t;
predicate set_ne_reif(var set of int: s, var set of int: t, var bool: b) = b <-> (s != t);
predicate set_le(var set of int: s, var set of int: t) = s <= t;
predicate set_le_reif(var set of int: s, var set of int: t, var bool: b) = b <-> (s <= t);
predicate set_lt(var set of int: s, var set of int: t) = s < t;
predicate set_lt_reif(var set of int: s, var set of int: t, var bool: b) = b <-> (s < t);
predicate set_in(var int: x, var set of int: s) = x in s;
predicate set_in_reif(var int: x, var set of int: s, var bool: b) = b <-> (x in s);
predicate set_card(var set of int: s, var int: x) = x = card(s);
predicate set_subset(var set of int: s, var set of int: t) = s subset t;
predicate set_subset_reif(var set of int: s, var set of int: t, var bool: b) = b <-> (s subset t);
predicate set_superset(var set of int: s, var set of int: t) = s superset t;
predicate set_superset_reif(var set of int: s, var set of int: t, var bool: b) = b <-> (s superset t);
predicate set_union(var set of int: s, var set of int: t, var set of int: r) = r = s union t;
predicate set_intersect(var set of int: s, var set of int: t, var set of int: r) = r = s intersect t;
predicate set_diff(var set of int: s, var set of int: t, var set of int: r) = r = s diff t;
predicate set_symdiff(var set of int: s, var set of int: t, var set of int: r) = r = s symdiff t;
predicate array_set_element(var int: idx, array[int] of set of int: xs, var set of int: y) = y = xs[idx];
predicate array_var_set_element(var int: idx, array[int] of var set of int: xs, var set of int: y) = y = xs[idx];
predicate array_var_set_element_nonshifted(var int: idx, array[int] of var set of int: xs, var set of int: y) =
  y = xs[idx];
predicate array_var_set_element2d_nonshifted(var int: idx1, var int: idx2, array[int, int] of var set of int: xs, var set of int: y) =
  y = xs[idx1, idx2];

predicate float_eq(var float: x, var float: y) = x = y;
predicate float_eq_reif(var float: x, var float: y, var bool: b) = b <-> (x = y);
predicate float_ne(var float: x, var float: y) = x != y;
predicate float_ne_reif(var float: x, var float: y, var bool: b) = b <-> (x != y);
predicate float_le(var float: x, var float: y) = x <= y;
predicate float_le_reif(var float: x, var float: y, var bool: b) = b <-> (x <= y);
predicate float_lt(var float: x, var float: y) = x < y;
predicate float_lt_reif(var float: x, var float: y, var bool: b) = b <-> (x < y);
predicate float_lin_eq(array[int] of float: as, array[int] of var float: xs, float: y) =
  sum(i in index_set(as))(as[i] * xs[i]) = y;
predicate float_lin_eq_reif(array[int] of float: as, array[int] of var float: xs, float: y, var bool: b) =
  b <-> (sum(i in index_set(as))(as[i] * xs[i]) = y);
predicate float_lin_ne(array[int] of float: as, array[int] of var float: xs, float: y) =
  sum(i in index_set(as))(as[i] * xs[i]) != y;
predicate float_lin_ne_reif(array[int] of float: as, array[int] of var float: xs, float: y, var bool: b) =
  b <-> (sum(i in index_set(as))(as[i] * xs[i]) != y);
predicate float_lin_le(array[int] of float: as, array[int] of var float: xs, float: y) =
  sum(i in index_set(as))(as[i] * xs[i]) <= y;
predicate float_lin_le_reif(array[int] of float: as, array[int] of var float: xs, float: y, var bool: b) =
  b <-> (sum(i in index_set(as))(as[i] * xs[i]) <= y);
predicate float_lin_lt(array[int] of float: as, array[int] of var float: xs, float: y) =
  sum(i in index_set(as))(as[i] * xs[i]) < y;
predicate float_lin_lt_reif(array[int] of float: as, array[int] of var float: xs, float: y, var bool: b) =
  b <-> (sum(i in index_set(as))(as[i] * xs[i]) < y);
predicate float_plus(var float: x, var float: y, var float: z) = z = x + y;
predicate float_times(var float: x, var float: y, var float: z) = z = x * y;
predicate float_div(var float: x, var float: y, var float: z) = z = x / y;
predicate float_min(var float: x, var float: y, var float: z) = z = min(x, y);
predicate float_max(var float: x, var float: y, var float: z) = z = max(x, y);
predicate float_pow(var float: x, var float: y, var float: z) = z = pow(x, y);
predicate float_abs(var float: x, var float: y) = y = abs(x);
predicate float_ceil(var float: x, var int: y) = y = ceil(x);
predicate float_floor(var float: x, var int: y) = y = floor(x);
predicate float_round(var float: x, var int: y) = y = round(x);
predicate float_in(var float: x, float: l, float: u) = x in l..u;
predicate float_in_reif(var float: x, float: l, float: u, var bool: b) = b <-> (x in l..u);
predicate float_set_in(var float: x, set of float: s) = x in s;
% `as` has the two ends of each range in turn.
predicate float_dom(var float: x, array[int] of float: as) =
  let { array[int, int] of float: ends = array2d(1..length(as) div 2, 1..2, as) } in
  exists(range in index_set_1of2(ends))(x in ends[range, 1]..ends[range, 2]);
predicate array_float_minimum(var float: m, array[int] of var float: xs) = m = min(xs);
predicate array_float_maximum(var float: m, array[int] of var float: xs) = m = max(xs);
predicate int2float(var int: x, var float: y) = y = int2float(x);
predicate array_float_element(var int: idx, array[int] of float: xs, var float: y) = y = xs[idx];
predicate array_var_float_element(var int: idx, array[int] of var float: xs, var float: y) = y = xs[idx];
predicate array_var_float_element_nonshifted(var int: idx, array[int] of var float: xs, var float: y) = y = xs[idx];
predicate array_var_float_element2d_nonshifted(var int: idx1, var int: idx2, array[int, int] of var float: xs, var float: y) =
  y = xs[idx1, idx2];

predicate float_sqrt(var float: x, var float: y) = y = sqrt(x);
predicate float_exp(var float: x, var float: y) = y = exp(x);
predicate float_ln(var float: x, var float: y) = y = ln(x);
predicate float_log10(var float: x, var float: y) = y = log10(x);
predicate float_log2(var float: x, var float: y) = y = log2(x);
predicate float_sin(var float: x, var float: y) = y = sin(x);
predicate float_cos(var float: x, var float: y) = y = cos(x);
predicate float_tan(var float: x, var float: y) = y = tan(x);
predicate float_asin(var float: x, var float: y) = y = asin(x);
predicate float_acos(var float: x, var float: y) = y = acos(x);
predicate float_atan(var float: x, var float: y) = y = atan(x);
predicate float_sinh(var float: x, var float: y) = y = sinh(x);
predicate float_cosh(var float: x, var float: y) = y = cosh(x);
predicate float_tanh(var float: x, var float: y) = y = tanh(x);
predicate float_asinh(var float: x, var float: y) = y = asinh(x);
predicate float_acosh(var float: x, var float: y) = y = acosh(x);
predicate float_atanh(var float: x, var float: y) = y = atanh(x);
