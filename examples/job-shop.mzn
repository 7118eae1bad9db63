% Each job visits every machine once, in an order of its own. The data is generated.
include "disjunctive.mzn";

int: jobs = 20;
int: machines = 15;
set of int: Task = 1..jobs * machines;

function int: scrambled(int: seed) = (seed * seed * 7919 + seed * 104729) mod 1000003;

array[Task] of int: duration = [1 + scrambled(t) mod 99 | t in Task];
array[Task] of 1..machines: machine = [m | j in 1..jobs, m in arg_sort([scrambled(1000 * j + k) | k in 1..machines])];

array[Task] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall(t in Task)(start[t] + duration[t] <= if t mod machines = 0 then makespan else start[t + 1] endif);
constraint forall(m in 1..machines)(
  disjunctive([start[t] | t in Task where machine[t] = m], [duration[t] | t in Task where machine[t] = m]));

solve :: int_search(start, smallest, indomain_min) minimize makespan;
output ["makespan = \(makespan)\n"];
