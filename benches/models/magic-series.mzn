% A series in which member i says how often i occurs: many reified equalities under sums.
int: n;
array[0..n - 1] of var 0..n: often;
constraint forall(value in 0..n - 1)(often[value] = sum(member in often)(member = value));
solve :: int_search(often, input_order, indomain_min, complete) satisfy;
output ["\(often[0])\n"];
