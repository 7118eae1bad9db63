% A parameter of each type. The output shows them all.
enum Colour;
enum Paint;
type Job = record(string: name, Colour: colour, set of int: days);
int: n;
array[Colour, 0..1] of int: cost;
array[int, int] of float: grid;
array[int] of Job: jobs;
tuple(opt int, bool): pair;
set of Colour: liked;
Paint: paint;
array[1..n] of set of 1..9: sets;
output [show((n, cost, grid, jobs, pair, liked, paint, sets)), showJSON((cost, jobs, liked, paint, sets))];
