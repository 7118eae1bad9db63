% For MiniZinc: the predicates of "experimental/on_restart.mzn" that clpzinc takes as they are. `clpzinc install-solver`
% writes each line to a file of its own.

predicate fzn_on_restart_status(var int: result);
predicate fzn_on_restart_complete(var bool: is_last);
predicate fzn_on_restart_uniform_int(int: least, int: greatest, var int: result);
predicate fzn_on_restart_sol_bool(var bool: x, var bool: result);
predicate fzn_on_restart_sol_int(var int: x, var int: result);
predicate fzn_on_restart_sol_set(var set of int: x, var set of int: result);
predicate fzn_on_restart_last_val_bool(var bool: x, var bool: result);
predicate fzn_on_restart_last_val_int(var int: x, var int: result);
predicate fzn_on_restart_last_val_set(var set of int: x, var set of int: result);
