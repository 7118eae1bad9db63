% The smallest rectangle for the squares 1x1 to nxn, by dichotomy: cumulative and diffn.
include "cumulative.mzn";
include "diffn.mzn";

int: n;
int: longest = 6 * n;
array[int] of int: side = [n - i | i in 0..n - 2];
var n..longest: height;
var n..longest: width;
var sum(s in 1..n)(s * s)..longest * longest: area;
array[index_set(side)] of var 0..longest: top;
array[index_set(side)] of var 0..longest: left;

constraint height <= width /\ area = height * width;
constraint forall(i in index_set(side))(top[i] + side[i] <= height /\ left[i] + side[i] <= width);
constraint diffn(top, left, side, side) /\ cumulative(top, side, side, width) /\ cumulative(left, side, side, height);
constraint 2 * top[1] + n <= height /\ 2 * left[1] + n <= width;

solve :: seq_search([int_search([area, height], input_order, indomain_min, complete),
                     int_search(top ++ left, input_order, indomain_split, complete)]) satisfy;
output ["\(height) x \(width)\n"];
