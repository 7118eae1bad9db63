% Quadratic assignment: n workshops on the plots of a grid five wide, with the least traffic times distance. It has no
% solve item, so that a goal can say how to lower the cost.
include "all_different.mzn";

int: n;
set of int: Plot = 0..n - 1;
array[Plot, Plot] of int: distance =
  array2d(Plot, Plot, [abs(a div 5 - b div 5) + abs(a mod 5 - b mod 5) | a, b in Plot]);
function int: traffic(int: v, int: w) = max(0, (v + 3) * (w + 5) mod 13 - 3);

array[1..n] of var Plot: plot;
var int: cost = sum(v in 2..n, w in 1..v - 1)(traffic(v, w) * distance[plot[v], plot[w]]);

constraint all_different(plot);

output ["\(cost)\n"];
