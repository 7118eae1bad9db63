% The constraints of FlatZinc, which models may also call.
% A `_reif` form cannot call its plain form, since that call would be reified by the `_reif` form again.

predicate int_eq(var int: a, var int: b) = a = b;
predicate int_eq_reif(var int: a, var int: b, var bool: r) = r <-> (a = b);
predicate int_ne(var int: a, var int: b) = a != b;
predicate int_ne_reif(var int: a, var int: b, var bool: r) = r <-> (a != b);
predicate int_le(var int: a, var int: b) = a <= b;
predicate int_le_reif(var int: a, var int: b, var bool: r) = r <-> (a <= b);
predicate int_lt(var int: a, var int: b) = a < b;
predicate int_lt_reif(var int: a, var int: b, var bool: r) = r <-> (a < b);
predicate int_lin_eq(array[int] of int: as, array[int] of var int: bs, int: c) = sum(i in index_set(as))(as[i] * bs[i]) = c;
predicate int_lin_eq_reif(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r) =
  r <-> (sum(i in index_set(as))(as[i] * bs[i]) = c);
predicate int_lin_ne(array[int] of int: as, array[int] of var int: bs, int: c) = sum(i in index_set(as))(as[i] * bs[i]) != c;
predicate int_lin_ne_reif(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r) =
  r <-> (sum(i in index_set(as))(as[i] * bs[i]) != c);
predicate int_lin_le(array[int] of int: as, array[int] of var int: bs, int: c) = sum(i in index_set(as))(as[i] * bs[i]) <= c;
predicate int_lin_le_reif(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r) =
  r <-> (sum(i in index_set(as))(as[i] * bs[i]) <= c);
predicate int_plus(var int: a, var int: b, var int: c) = c = a + b;
predicate int_times(var int: a, var int: b, var int: c) = c = a * b;
predicate int_div(var int: a, var int: b, var int: c) = c = a div b;
predicate int_min(var int: a, var int: b, var int: c) = c = min(a, b);
predicate int_max(var int: a, var int: b, var int: c) = c = max(a, b);
predicate int_pow(var int: a, var int: b, var int: c) = c = pow(a, b);
predicate int_mod(var int: a, var int: b, var int: c) = c = a mod b;
predicate int_abs(var int: a, var int: b) = b = abs(a);
predicate array_int_minimum(var int: m, array[int] of var int: x) = m = min(x);
predicate array_int_maximum(var int: m, array[int] of var int: x) = m = max(x);
predicate int_pow_fixed(var int: a, int: b, var int: c) = c = pow(a, b);
predicate array_int_element(var int: b, array[int] of int: as, var int: c) = c = as[b];
predicate array_var_int_element(var int: b, array[int] of var int: as, var int: c) = c = as[b];
predicate array_var_int_element_nonshifted(var int: b, array[int] of var int: as, var int: c) = c = as[b];
predicate array_var_int_element2d_nonshifted(var int: i, var int: j, array[int, int] of var int: as, var int: c) = c = as[i, j];

predicate bool_eq(var bool: a, var bool: b) = a = b;
predicate bool_eq_reif(var bool: a, var bool: b, var bool: r) = r <-> (a = b);
predicate bool_ne(var bool: a, var bool: b) = a != b;
predicate bool_ne_reif(var bool: a, var bool: b, var bool: r) = r <-> (a != b);
predicate bool_le(var bool: a, var bool: b) = a <= b;
predicate bool_le_reif(var bool: a, var bool: b, var bool: r) = r <-> (a <= b);
predicate bool_lt(var bool: a, var bool: b) = a < b;
predicate bool_lt_reif(var bool: a, var bool: b, var bool: r) = r <-> (a < b);
predicate bool2int(var bool: a, var int: b) = b = bool2int(a);
predicate bool_not(var bool: a, var bool: b) = a != b;
predicate bool_xor(var bool: a, var bool: b) = a xor b;
predicate bool_and(var bool: a, var bool: b, var bool: r) = r <-> (a /\ b);
predicate bool_or(var bool: a, var bool: b, var bool: r) = r <-> (a \/ b);
predicate bool_xor(var bool: a, var bool: b, var bool: r) = r <-> (a xor b);
predicate bool_clause(array[int] of var bool: as, array[int] of var bool: bs) = clause(as, bs);
predicate bool_clause_reif(array[int] of var bool: as, array[int] of var bool: bs, var bool: r) =
  r <-> (clause(as, bs));
predicate bool_lin_eq(array[int] of int: as, array[int] of var bool: bs, var int: c) = sum(i in index_set(as))(as[i] * bs[i]) = c;
predicate bool_lin_le(array[int] of int: as, array[int] of var bool: bs, var int: c) = sum(i in index_set(as))(as[i] * bs[i]) <= c;
predicate array_bool_and(array[int] of var bool: as, var bool: r) = r <-> forall(as);
predicate array_bool_or(array[int] of var bool: as, var bool: r) = r <-> exists(as);
predicate array_bool_xor(array[int] of var bool: as) = xorall(as);
predicate array_bool_element(var int: b, array[int] of bool: as, var bool: c) =
  b in index_set(as) /\ c = as[b];
predicate array_var_bool_element(var int: b, array[int] of var bool: as, var bool: c) =
  b in index_set(as) /\ c = as[b];
predicate array_var_bool_element_nonshifted(var int: b, array[int] of var bool: as, var bool: c) =
  b in index_set(as) /\ c = as[b];
predicate array_var_bool_element2d_nonshifted(var int: i, var int: j, array[int, int] of var bool: as, var bool: c) =
  i in index_set_1of2(as) /\ j in index_set_2of2(as) /\ c = as[i, j];

predicate set_eq(var set of int: a, var set of int: b) = a = b;
predicate set_eq_reif(var set of int: a, var set of int: b, var bool: r) = r <-> (a = b);
predicate set_ne(var set of int: a, var set of int: b) = a != b;
predicate set_ne_reif(var set of int: a, var set of int: b, var bool: r) = r <-> (a != b);
predicate set_le(var set of int: a, var set of int: b) = a <= b;
predicate set_le_reif(var set of int: a, var set of int: b, var bool: r) = r <-> (a <= b);
predicate set_lt(var set of int: a, var set of int: b) = a < b;
predicate set_lt_reif(var set of int: a, var set of int: b, var bool: r) = r <-> (a < b);
predicate set_in(var int: x, var set of int: S) = x in S;
predicate set_in_reif(var int: x, var set of int: S, var bool: r) = r <-> (x in S);
predicate set_card(var set of int: S, var int: x) = x = card(S);
predicate set_subset(var set of int: a, var set of int: b) = a subset b;
predicate set_subset_reif(var set of int: a, var set of int: b, var bool: r) = r <-> (a subset b);
predicate set_superset(var set of int: a, var set of int: b) = a superset b;
predicate set_superset_reif(var set of int: a, var set of int: b, var bool: r) = r <-> (a superset b);
predicate set_union(var set of int: a, var set of int: b, var set of int: c) = c = a union b;
predicate set_intersect(var set of int: a, var set of int: b, var set of int: c) = c = a intersect b;
predicate set_diff(var set of int: a, var set of int: b, var set of int: c) = c = a diff b;
predicate set_symdiff(var set of int: a, var set of int: b, var set of int: c) = c = a symdiff b;
predicate array_set_element(var int: b, array[int] of set of int: as, var set of int: c) = c = as[b];
predicate array_var_set_element(var int: b, array[int] of var set of int: as, var set of int: c) = c = as[b];
predicate array_var_set_element_nonshifted(var int: b, array[int] of var set of int: as, var set of int: c) = c = as[b];
predicate array_var_set_element2d_nonshifted(var int: i, var int: j, array[int, int] of var set of int: as, var set of int: c) = c = as[i, j];

predicate float_eq(var float: a, var float: b) = a = b;
predicate float_ne(var float: a, var float: b) = a != b;
predicate float_le(var float: a, var float: b) = a <= b;
predicate float_lt(var float: a, var float: b) = a < b;
predicate float_lin_eq(array[int] of float: as, array[int] of var float: bs, float: c) = sum(i in index_set(as))(as[i] * bs[i]) = c;
predicate float_lin_ne(array[int] of float: as, array[int] of var float: bs, float: c) = sum(i in index_set(as))(as[i] * bs[i]) != c;
predicate float_lin_le(array[int] of float: as, array[int] of var float: bs, float: c) = sum(i in index_set(as))(as[i] * bs[i]) <= c;
predicate float_lin_lt(array[int] of float: as, array[int] of var float: bs, float: c) = sum(i in index_set(as))(as[i] * bs[i]) < c;
predicate float_plus(var float: a, var float: b, var float: c) = c = a + b;
predicate float_times(var float: a, var float: b, var float: c) = c = a * b;
predicate float_div(var float: a, var float: b, var float: c) = c = a / b;
predicate float_min(var float: a, var float: b, var float: c) = c = min(a, b);
predicate float_max(var float: a, var float: b, var float: c) = c = max(a, b);
predicate float_pow(var float: a, var float: b, var float: c) = c = pow(a, b);
predicate float_abs(var float: a, var float: b) = b = abs(a);
predicate array_float_minimum(var float: m, array[int] of var float: x) = m = min(x);
predicate array_float_maximum(var float: m, array[int] of var float: x) = m = max(x);
predicate int2float(var int: a, var float: b) = b = int2float(a);
predicate array_float_element(var int: b, array[int] of float: as, var float: c) = c = as[b];
predicate array_var_float_element(var int: b, array[int] of var float: as, var float: c) = c = as[b];
predicate array_var_float_element_nonshifted(var int: b, array[int] of var float: as, var float: c) = c = as[b];
predicate array_var_float_element2d_nonshifted(var int: i, var int: j, array[int, int] of var float: as, var float: c) = c = as[i, j];

predicate float_sqrt(var float: a, var float: b) = b = sqrt(a);
predicate float_exp(var float: a, var float: b) = b = exp(a);
predicate float_ln(var float: a, var float: b) = b = ln(a);
predicate float_log10(var float: a, var float: b) = b = log10(a);
predicate float_log2(var float: a, var float: b) = b = log2(a);
predicate float_sin(var float: a, var float: b) = b = sin(a);
predicate float_cos(var float: a, var float: b) = b = cos(a);
predicate float_tan(var float: a, var float: b) = b = tan(a);
predicate float_asin(var float: a, var float: b) = b = asin(a);
predicate float_acos(var float: a, var float: b) = b = acos(a);
predicate float_atan(var float: a, var float: b) = b = atan(a);
predicate float_sinh(var float: a, var float: b) = b = sinh(a);
predicate float_cosh(var float: a, var float: b) = b = cosh(a);
predicate float_tanh(var float: a, var float: b) = b = tanh(a);
predicate float_asinh(var float: a, var float: b) = b = asinh(a);
predicate float_acosh(var float: a, var float: b) = b = acosh(a);
predicate float_atanh(var float: a, var float: b) = b = atanh(a);
