% A ruler with n marks, no two pairs of which are the same distance apart. It has no solve item, so that a goal can
% say how to shorten it.
include "all_different.mzn";

int: n;
array[1..n] of var 0..n * n: mark;
var int: span = mark[n];

constraint mark[1] = 0;
constraint forall(i in 2..n)(mark[i - 1] < mark[i]);
constraint all_different([mark[j] - mark[i] | j in 2..n, i in 1..j - 1]);
% Of a ruler and its mirror image, keep one.
constraint mark[2] < mark[n] - mark[n - 1];

output ["\(span)\n"];
