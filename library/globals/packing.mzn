% Weighted items in bins.

include "support.mzn";

function var int: clpzinc_load(int: b, array[int] of var opt int: bin, array[int] of int: weight) =
  sum(i in index_set(bin))(weight[i] * clpzinc_is(bin[i], b));

test clpzinc_weighs(array[int] of var opt int: bin, array[int] of int: weight) =
  clpzinc_same_length("bin_packing", [length(bin), length(weight)]) /\
  assert(forall(w in weight)(w >= 0), "bin_packing: a weight is negative");

predicate fzn_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight, int: offset
);
predicate fzn_bin_packing_load_reif(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight, int: offset, var bool: b
) = b <-> forall(k in index_set(load))(load[k] = sum(i in index_set(bin))(weight[i] * (bin[i] = offset + k - 1)));

predicate bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  clpzinc_weighs(bin, weight) /\ clpzinc_all_in(bin, index_set(load)) /\
  if length(load) = 0 then true
  else fzn_bin_packing_load(array1d(load), array1d(bin), array1d(weight), min(index_set(load))) endif;

predicate bin_packing_load(array[int] of var int: load, array[int] of var opt int: bin, array[int] of int: weight) =
  clpzinc_weighs(bin, weight) /\
  forall(b in bin)(absent(b) \/ clpzinc_value(b) in index_set(load)) /\
  forall(b in index_set(load))(load[b] = clpzinc_load(b, array1d(bin), array1d(weight)));

function array[$$B] of var int: bin_packing_load(array[int] of var $$B: bin, array[int] of int: weight) :: promise_total =
  if is_fixed(bin) then clpzinc_loads(bin, weight) else
    let {
      array[lb_array(bin)..ub_array(bin)] of var 0..sum(weight): load;
      constraint bin_packing_load(load, bin, weight);
    } in load
  endif;
function array[$$B] of var int: bin_packing_load(array[int] of var opt $$B: bin, array[int] of int: weight) =
  clpzinc_loads(bin, weight);

function array[$$B] of var int: clpzinc_loads(array[int] of var opt $$B: bin, array[int] of int: weight) =
  let { constraint clpzinc_weighs(bin, weight); set of $$B: bins = dom_bounds_array(bin) } in
  array1d(bins, [clpzinc_load(b, array1d(bin), array1d(weight)) | b in bins]);

predicate clpzinc_bins_hold(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  let { array[index_set(capacity)] of var 0..sum(weight): load } in
  forall(b in index_set(capacity))(load[b] <= capacity[b]) /\ bin_packing_load(load, bin, weight);
predicate clpzinc_bins_hold_reif(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: b
) = b <-> clpzinc_optional_bins_hold(capacity, bin, weight);

predicate clpzinc_optional_bins_hold(
  array[int] of int: capacity, array[int] of var opt int: bin, array[int] of int: weight
) =
  forall(b in bin)(absent(b) \/ clpzinc_value(b) in index_set(capacity)) /\
  forall(b in index_set(capacity))(clpzinc_load(b, array1d(bin), array1d(weight)) <= capacity[b]);

predicate bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  clpzinc_weighs(bin, weight) /\ clpzinc_bins_hold(capacity, bin, weight);
predicate bin_packing_capa(array[int] of int: capacity, array[int] of var opt int: bin, array[int] of int: weight) =
  clpzinc_weighs(bin, weight) /\ clpzinc_optional_bins_hold(capacity, bin, weight);

% The same capacity for every bin that an item may go in.
function array[int] of int: clpzinc_capacities(int: capacity, array[int] of var int: bin) =
  let { set of int: bins = if length(bin) = 0 then {} else lb_array(bin)..ub_array(bin) endif } in
  assert(
    capacity >= 0 /\ clpzinc_bounded(bin), "bin_packing: the bins must have bounds, and the capacity must not be negative",
    array1d(bins, [capacity | b in bins])
  );

predicate bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  bin_packing_capa(clpzinc_capacities(capacity, bin), bin, weight);
predicate bin_packing(int: capacity, array[int] of var opt int: bin, array[int] of int: weight) =
  bin_packing_capa(clpzinc_capacities(capacity, [clpzinc_value(b) | b in bin]), bin, weight);

predicate knapsack(
  array[int] of int: weight, array[int] of int: profit, array[int] of var int: xs,
  var int: total_weight, var int: total_profit
) =
  assert(
    index_set(weight) = index_set(xs) /\ index_set(profit) = index_set(xs),
    "knapsack: the arrays must have the same index set"
  ) /\
  assert(forall(n in weight ++ profit)(n >= 0), "knapsack: a weight or a profit is negative") /\
  forall(x in xs)(x >= 0) /\
  total_weight = sum(i in index_set(xs))(weight[i] * xs[i]) /\
  total_profit = sum(i in index_set(xs))(profit[i] * xs[i]);
