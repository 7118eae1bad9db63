% Packs items into as few bins as can be. The data is generated.
include "bin_packing_load.mzn";

int: items = 120;
int: capacity = 150;
set of int: Item = 1..items;
set of int: Bin = 1..items div 2;

function int: scrambled(int: seed) = (seed * seed * 7919 + seed * 104729) mod 1000003;

array[Item] of int: size = [20 + scrambled(i) mod 81 | i in Item];

array[Item] of var Bin: bin;
array[Bin] of var 0..capacity: load;
var (sum(size) + capacity - 1) div capacity..card(Bin): used;

constraint bin_packing_load(load, bin, size);
constraint forall(i in Item)(bin[i] <= used);

solve :: int_search(bin, first_fail, indomain_min) minimize used;
output ["used = \(used)\n"];
