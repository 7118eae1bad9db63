% For MiniZinc: the predicates of "experimental/on_restart.mzn" that clpzinc takes as they are. `clpzinc install-solver`
% writes each line to a file of its own.

predicate fzn_on_restart_status(var int: s);
predicate fzn_on_restart_complete(var bool: marker);
predicate fzn_on_restart_uniform_int(int: low, int: high, var int: out);
predicate fzn_on_restart_sol_bool(var bool: input, var bool: out);
predicate fzn_on_restart_sol_int(var int: input, var int: out);
predicate fzn_on_restart_sol_set(var set of int: input, var set of int: out);
predicate fzn_on_restart_last_val_bool(var bool: input, var bool: out);
predicate fzn_on_restart_last_val_int(var int: input, var int: out);
predicate fzn_on_restart_last_val_set(var set of int: input, var set of int: out);
