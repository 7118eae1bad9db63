% The shortest round trip through all towns. The data is generated.
include "circuit.mzn";

int: towns = 100;
set of int: Town = 1..towns;

function int: scrambled(int: seed) = (seed * seed * 7919 + seed * 104729) mod 1000003;

array[Town] of int: east = [scrambled(t) mod 1000 | t in Town];
array[Town] of int: north = [scrambled(towns + t) mod 1000 | t in Town];
array[Town, Town] of int: distance =
  array2d(Town, Town, [round(sqrt((east[a] - east[b]) ^ 2 + (north[a] - north[b]) ^ 2)) | a, b in Town]);

array[Town] of var Town: next;
var int: total = sum(t in Town)(distance[t, next[t]]);

constraint circuit(next);

solve :: int_search(next, first_fail, indomain_min) minimize total;
output ["total = \(total)\n"];
