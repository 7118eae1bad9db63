% Four weeks of shifts on a ward, with as few unwelcome ones as can be. The data is generated.
include "globals.mzn";

int: nurses = 20;
int: days = 28;
enum Shift = {early, late, night, off};
array[Shift] of int: needed = [6, 5, 3, nurses - 14];

function int: scrambled(int: seed) = (seed * seed * 7919 + seed * 104729) mod 1000003;

array[1..nurses, 1..days, Shift] of int: dislike =
  array3d(1..nurses, 1..days, Shift, [scrambled(k) mod 10 | k in 1..nurses * days * card(Shift)]);

array[1..nurses, 1..days] of var Shift: shift;
var int: cost = sum(n in 1..nurses, d in 1..days)(dislike[n, d, shift[n, d]]);

constraint forall(d in 1..days)(global_cardinality(shift[.., d], [s | s in Shift], array1d(needed)));

% Shifts only get later until a day off, and of six days in a row one is off.
constraint forall(n in 1..nurses, d in 1..days - 1)(shift[n, d] = off \/ shift[n, d] <= shift[n, d + 1]);
constraint forall(n in 1..nurses, d in 1..days - 5)(exists(e in d..d + 5)(shift[n, e] = off));
constraint forall(n in 1..nurses)(count(shift[n, ..], off) in 8..9 /\ count(shift[n, ..], night) <= 6);

solve :: int_search([shift[n, d] | d in 1..days, n in 1..nurses], first_fail, indomain_min) minimize cost;
output ["cost = \(cost)\n"];
