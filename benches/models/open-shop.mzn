% An open shop by ordering pairs of tasks, which is where learning pays. The durations are generated.
int: n;
array[1..n, 1..n] of int: length = array2d(1..n, 1..n, [10 + (7 * job * job + 13 * machine * machine * job + 5 * machine) mod 41
                                                        | job, machine in 1..n]);
var 0..sum(length): finish;
array[1..n, 1..n] of var 0..sum(length): start;
constraint forall(job, machine in 1..n)(start[job, machine] + length[job, machine] <= finish);

function var bool: ordered(int: j, int: m, int: k, int: p) :: promise_total =
  let {
    var bool: is_first;
    constraint is_first -> start[j, m] + length[j, m] <= start[k, p];
    constraint not is_first -> start[k, p] + length[k, p] <= start[j, m];
  } in is_first;
array[int] of var bool: order =
  [ordered(job, a, job, b) | job, a, b in 1..n where a < b] ++ [ordered(a, machine, b, machine) | machine, a, b in 1..n where a < b];

solve :: seq_search([bool_search(order, input_order, indomain_max, complete),
                     int_search(array1d(start) ++ [finish], input_order, indomain_min, complete)]) minimize finish;
output ["\(finish)\n"];
