% Keeps Gecode's own propagator, which some packages of MiniZinc replace by disequalities.
predicate all_different_int(array[int] of var int: xs);
predicate fzn_all_different_int(array[int] of var int: xs) = all_different_int(xs);
