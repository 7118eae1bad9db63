% "experimental/assume.mzn". The solver reports no cores, so an assumption is a constraint.

predicate assume(array[int] of var bool: b) = forall(b);
