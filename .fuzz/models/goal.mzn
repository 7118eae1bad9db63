% The names that the goals in the tests use.
int: n = 4;
enum Colour = {red, green, blue};
var 0..3: x;
var 0..2: y;
var bool: b;
var Colour: colour;
var set of 1..2: s;
array[1..3] of var 0..1: a;
array[1..n] of var 1..n: q;
array[0..1, 1..2] of var -1..1: grid;
array[1..3] of int: weight = [3, 1, 2];
predicate near(var int: left, var int: right) = abs(left - right) <= 1;
