% Tasks that share a crew and a yard, and wait for some earlier tasks. The data is generated.
include "cumulative.mzn";

int: n;
function int: scrambled(int: seed) = (seed * seed * 7919 + seed * 104729) mod 1000003;

array[1..n] of int: duration = [1 + scrambled(t) mod 10 | t in 1..n];
array[1..n] of var 0..sum(duration): start;
var 0..sum(duration): finish;

constraint cumulative(start, duration, [scrambled(n + t) mod 6 | t in 1..n], 10);
constraint cumulative(start, duration, [scrambled(2 * n + t) mod 5 | t in 1..n], 8);
constraint forall(t in 1..n, earlier = t - 1 - scrambled(3 * n + t) mod 12 where earlier >= 1)(
  start[earlier] + duration[earlier] <= start[t]);
constraint forall(t in 1..n)(start[t] + duration[t] <= finish);

solve minimize finish;
output ["\(finish)\n"];
