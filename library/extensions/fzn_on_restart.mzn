% What on_restart.mzn comes down to, and what FlatZinc has of it. The search fixes each `result` when a run starts.

predicate fzn_on_restart_status(var int: result);
predicate fzn_on_restart_uniform_int(int: least, int: greatest, var int: result);
predicate fzn_on_restart_sol_int(var int: x, var int: result);
predicate fzn_on_restart_last_val_int(var int: x, var int: result);
predicate fzn_on_restart_complete(var bool: is_last);

predicate fzn_on_restart_sol_bool(var bool: x, var bool: result) = fzn_on_restart_sol_int(x, result);
predicate fzn_on_restart_last_val_bool(var bool: x, var bool: result) = fzn_on_restart_last_val_int(x, result);

predicate fzn_on_restart_sol_set(var set of int: x, var set of int: result) =
  forall(v in ub(x) union ub(result))(fzn_on_restart_sol_bool(v in x, v in result));
predicate fzn_on_restart_last_val_set(var set of int: x, var set of int: result) =
  forall(v in ub(x) union ub(result))(fzn_on_restart_last_val_bool(v in x, v in result));

predicate fzn_on_restart_uniform_float(float: least, float: greatest, var float: result) =
  clpzinc_no_floats("uniform_on_restart");
predicate fzn_on_restart_sol_float(var float: x, var float: result) = clpzinc_no_floats("sol");
predicate fzn_on_restart_last_val_float(var float: x, var float: result) = clpzinc_no_floats("last_val");

test clpzinc_no_floats(string: name) =
  abort("`" ++ name ++ "` of floats is not supported by the bundled solver");
