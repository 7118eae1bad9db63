% `y` is the element of `x` at the first condition that holds.

predicate if_then_else(array[int] of var bool: c, array[int] of any $T: x, any $U: y) =
  forall(i in index_set(c))(c[i] /\ not exists(c[..<i]) -> y = x[i]);
predicate if_then_else_partiality(array[int] of var bool: c, array[int] of var bool: d, var bool: b) =
  if_then_else(c, d, b);
predicate fzn_if_then_else_bool(array[int] of var bool: c, array[int] of bool: x, var bool: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_opt_bool(array[int] of var bool: c, array[int] of opt bool: x, var opt bool: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_var_bool(array[int] of var bool: c, array[int] of var bool: x, var bool: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_var_opt_bool(array[int] of var bool: c, array[int] of var opt bool: x, var opt bool: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_int(array[int] of var bool: c, array[int] of int: x, var int: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_opt_int(array[int] of var bool: c, array[int] of opt int: x, var opt int: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_var_int(array[int] of var bool: c, array[int] of var int: x, var int: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_var_opt_int(array[int] of var bool: c, array[int] of var opt int: x, var opt int: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_float(array[int] of var bool: c, array[int] of float: x, var float: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_opt_float(array[int] of var bool: c, array[int] of opt float: x, var opt float: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_var_float(array[int] of var bool: c, array[int] of var float: x, var float: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_var_opt_float(array[int] of var bool: c, array[int] of var opt float: x, var opt float: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_set(array[int] of var bool: c, array[int] of set of int: x, var set of int: y) =
  if_then_else(c, x, y);
predicate fzn_if_then_else_var_set(array[int] of var bool: c, array[int] of var set of int: x, var set of int: y) =
  if_then_else(c, x, y);
