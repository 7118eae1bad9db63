% n queens on an n x n board, none attacking another. The queen of row i stands in column q[i].
include "all_different.mzn";

int: n;
array[1..n] of var 1..n: q;
constraint all_different(q);
constraint all_different([q[i] + i | i in 1..n]);
constraint all_different([q[i] - i | i in 1..n]);

output ["\(q)\n"];
