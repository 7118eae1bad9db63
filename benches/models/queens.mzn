% Queens by pairs: nothing but binary disequalities.
int: n;
array[1..n] of var 1..n: q;
constraint forall(row in 1..n, later in row + 1..n, slope in -1..1)(q[later] != q[row] + slope * (later - row));
solve :: int_search(q, input_order, indomain_min, complete) satisfy;
output ["\(q)\n"];
