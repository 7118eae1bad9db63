% For MiniZinc: the builtins of version 2.0 that clpzinc takes as they are.

predicate bool_clause_reif(array[int] of var bool: positive, array[int] of var bool: negative, var bool: truth);
predicate array_int_maximum(var int: greatest, array[int] of var int: xs);
predicate array_int_minimum(var int: least, array[int] of var int: xs);
predicate array_float_maximum(var float: greatest, array[int] of var float: xs);
predicate array_float_minimum(var float: least, array[int] of var float: xs);
