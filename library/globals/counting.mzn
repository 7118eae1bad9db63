% How often values occur.

include "support.mzn";

predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n);
predicate fzn_count_eq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b) =
  b <-> n = clpzinc_matches(xs, value);

function var int: clpzinc_matches(array[$X] of any $T: xs, any $T: value) =
  count([each = value | each in array1d(xs)]);

function var int: count(array[$X] of var int: xs, var int: value) :: promise_total =
  if forall(x in array1d(xs))(is_fixed(x)) /\ is_fixed(value) then clpzinc_matches(xs, value)
  else let { var 0..length(xs): n; constraint fzn_count_eq(array1d(xs), value, n) } in n endif;
function var int: count(array[$X] of var opt int: xs, var int: value) =
  sum(x in array1d(xs))(clpzinc_is(x, value));
function var int: count(array[$X] of var set of int: xs, var set of int: value) = clpzinc_matches(xs, value);
function var int: count(array[$X] of var float: xs, var float: value) = clpzinc_matches(xs, value);
function int: count(array[$X] of int: xs, int: value) = clpzinc_matches(xs, value);
function int: count(array[$X] of opt int: xs, int: value) = clpzinc_matches(xs, value);

function var int: count_eq(array[$X] of var int: xs, var int: value) = count(xs, value);
function var int: count_eq(array[$X] of var opt int: xs, var int: value) = count(xs, value);
function int: count_eq(array[$X] of int: xs, int: value) = count(xs, value);

predicate count(array[$X] of var int: xs, var int: value, var int: n) = fzn_count_eq(array1d(xs), value, n);
predicate count(array[$X] of var opt int: xs, var int: value, var int: n) = n = count(xs, value);

% In each of these `n` is the left side of the comparison.
predicate count_eq(array[$X] of var int: xs, var int: value, var int: n) = count(xs, value, n);
predicate count_eq(array[$X] of var opt int: xs, var int: value, var int: n) = n = count(xs, value);
predicate count_eq(array[$X] of var set of int: xs, var set of int: value, var int: n) = n = count(xs, value);
predicate count_eq(array[$X] of var float: xs, var float: value, var int: n) = n = count(xs, value);
predicate count_neq(array[$X] of var int: xs, var int: value, var int: n) = n != count(xs, value);
predicate count_neq(array[$X] of var opt int: xs, var int: value, var int: n) = n != count(xs, value);
predicate count_neq(array[$X] of var set of int: xs, var set of int: value, var int: n) = n != count(xs, value);
predicate count_neq(array[$X] of var float: xs, var float: value, var int: n) = n != count(xs, value);
predicate count_leq(array[$X] of var int: xs, var int: value, var int: n) = n <= count(xs, value);
predicate count_leq(array[$X] of var opt int: xs, var int: value, var int: n) = n <= count(xs, value);
predicate count_leq(array[$X] of var set of int: xs, var set of int: value, var int: n) = n <= count(xs, value);
predicate count_leq(array[$X] of var float: xs, var float: value, var int: n) = n <= count(xs, value);
predicate count_lt(array[$X] of var int: xs, var int: value, var int: n) = n < count(xs, value);
predicate count_lt(array[$X] of var opt int: xs, var int: value, var int: n) = n < count(xs, value);
predicate count_lt(array[$X] of var set of int: xs, var set of int: value, var int: n) = n < count(xs, value);
predicate count_lt(array[$X] of var float: xs, var float: value, var int: n) = n < count(xs, value);
predicate count_geq(array[$X] of var int: xs, var int: value, var int: n) = n >= count(xs, value);
predicate count_geq(array[$X] of var opt int: xs, var int: value, var int: n) = n >= count(xs, value);
predicate count_geq(array[$X] of var set of int: xs, var set of int: value, var int: n) = n >= count(xs, value);
predicate count_geq(array[$X] of var float: xs, var float: value, var int: n) = n >= count(xs, value);
predicate count_gt(array[$X] of var int: xs, var int: value, var int: n) = n > count(xs, value);
predicate count_gt(array[$X] of var opt int: xs, var int: value, var int: n) = n > count(xs, value);
predicate count_gt(array[$X] of var set of int: xs, var set of int: value, var int: n) = n > count(xs, value);
predicate count_gt(array[$X] of var float: xs, var float: value, var int: n) = n > count(xs, value);

predicate at_least(int: n, array[$X] of var int: xs, int: value) = count(xs, value) >= n;
predicate at_least(int: n, array[$X] of var set of int: xs, set of int: value) = count(xs, value) >= n;
predicate atleast(int: n, array[$X] of var int: xs, int: value) = count(xs, value) >= n;
predicate atleast(int: n, array[$X] of var set of int: xs, set of int: value) = count(xs, value) >= n;
predicate at_most(int: n, array[$X] of var int: xs, int: value) = count(xs, value) <= n;
predicate at_most(int: n, array[$X] of var set of int: xs, set of int: value) = count(xs, value) <= n;
predicate atmost(int: n, array[$X] of var int: xs, int: value) = count(xs, value) <= n;
predicate atmost(int: n, array[$X] of var set of int: xs, set of int: value) = count(xs, value) <= n;
predicate exactly(int: n, array[$X] of var int: xs, int: value) = count(xs, value) = n;
predicate exactly(int: n, array[$X] of var set of int: xs, set of int: value) = count(xs, value) = n;

function var int: among(array[$X] of var int: xs, set of int: values) = sum(x in array1d(xs))(x in values);
function int: among(array[$X] of int: xs, set of int: values) = sum(x in array1d(xs))(x in values);
predicate among(var int: n, array[$X] of var int: xs, set of int: values) = n = among(xs, values);

function array[$X] of var int: distribute(array[$X] of var int: cover, array[$Y] of var int: xs) =
  arrayXd(cover, [count(xs, value) | value in array1d(cover)]);
predicate distribute(array[$X] of var int: count, array[$X] of var int: cover, array[$Y] of var int: xs) =
  clpzinc_counts_are("distribute", array1d(distribute(cover, xs)), array1d(count));

predicate sliding_sum(int: low, int: up, int: window_size, array[int] of var int: xs) =
  let { array[int] of var int: x = array1d(xs) } in
  forall(first in 1..length(x) - window_size + 1)(
    sum(i in first..first + window_size - 1)(x[i]) in low..up
  );
predicate sliding_among(int: low, int: up, int: window_size, array[$X] of var int: xs, set of int: values) =
  sliding_sum(low, up, window_size, [bool2int(x in values) | x in array1d(xs)]);
predicate sliding_among(int: low, int: up, int: window_size, array[$X] of var bool: xs, bool: value) =
  sliding_sum(low, up, window_size, [bool2int(x = value) | x in array1d(xs)]);

% Global cardinality. Every form finds the counts first and then compares them.

predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count);
predicate fzn_global_cardinality_reif(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count, var bool: b
) = b <-> forall(i in index_set(cover))(count[i] = sum(x in xs)(x = cover[i]));

predicate clpzinc_counts_are(string: global, array[int] of var int: found, array[int] of var int: wanted) =
  clpzinc_same_length(global, [length(found), length(wanted)]) /\
  forall(i in index_set(found))(found[i] = wanted[i]);

predicate clpzinc_counts_within(array[int] of var int: found, array[int] of int: least, array[int] of int: most) =
  clpzinc_same_length("global_cardinality", [length(found), length(least), length(most)]) /\
  forall(i in index_set(found))(least[i] <= found[i] /\ found[i] <= most[i]);

function array[$Y] of var int: global_cardinality(array[$X] of var int: xs, array[$Y] of int: cover) :: promise_total =
  if length(cover) = 0 \/ forall(x in array1d(xs))(is_fixed(x)) \/ not clpzinc_distinct(array1d(cover)) then
    arrayXd(cover, [count(xs, value) | value in array1d(cover)])
  else
    let {
      array[1..length(cover)] of var 0..length(xs): counts;
      constraint fzn_global_cardinality(array1d(xs), array1d(cover), counts);
    } in arrayXd(cover, counts)
  endif;
function array[$Y] of var int: global_cardinality(array[$X] of var opt int: xs, array[$Y] of int: cover) =
  arrayXd(cover, [count(xs, value) | value in array1d(cover)]);
function array[$Y] of var int: global_cardinality(array[$X] of var set of int: xs, array[$Y] of int: cover) =
  arrayXd(cover, [sum(x in array1d(xs))(value in x) | value in array1d(cover)]);

function array[$Y] of var int: global_cardinality_closed(array[$X] of var int: xs, array[$Y] of int: cover) =
  let {
    constraint clpzinc_all_in(array1d(xs), {value | value in array1d(cover)});
    array[int] of var int: counts = array1d(global_cardinality(xs, cover));
    constraint clpzinc_distinct(array1d(cover)) -> sum(counts) = length(xs);
  } in arrayXd(cover, counts);
function array[$Y] of var int: global_cardinality_closed(array[$X] of var opt int: xs, array[$Y] of int: cover) =
  let {
    set of int: values = {value | value in array1d(cover)};
    constraint forall(x in array1d(xs))(absent(x) \/ clpzinc_value(x) in values);
  } in global_cardinality(xs, cover);
function array[$Y] of var int: global_cardinality_closed(array[$X] of var set of int: xs, array[$Y] of int: cover) =
  let {
    set of int: values = {value | value in array1d(cover)};
    constraint forall(x in array1d(xs))(x subset values);
  } in global_cardinality(xs, cover);

predicate global_cardinality(array[$X] of var int: xs, array[$Y] of int: cover, array[$Y] of var int: count) =
  clpzinc_counts_are("global_cardinality", array1d(global_cardinality(xs, cover)), array1d(count));
predicate global_cardinality(array[$X] of var opt int: xs, array[$Y] of int: cover, array[$Y] of var int: count) =
  clpzinc_counts_are("global_cardinality", array1d(global_cardinality(xs, cover)), array1d(count));
predicate global_cardinality(array[$X] of var set of int: xs, array[$Y] of int: cover, array[$Y] of var int: count) =
  clpzinc_counts_are("global_cardinality", array1d(global_cardinality(xs, cover)), array1d(count));
predicate global_cardinality(
  array[$X] of var int: xs, array[$Y] of int: cover, array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = clpzinc_counts_within(array1d(global_cardinality(xs, cover)), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality(
  array[$X] of var opt int: xs, array[$Y] of int: cover, array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = clpzinc_counts_within(array1d(global_cardinality(xs, cover)), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality(
  array[$X] of var set of int: xs, array[$Y] of int: cover, array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = clpzinc_counts_within(array1d(global_cardinality(xs, cover)), array1d(lower_bound), array1d(upper_bound));

predicate global_cardinality_closed(array[$X] of var int: xs, array[$Y] of int: cover, array[$Y] of var int: count) =
  clpzinc_counts_are("global_cardinality", array1d(global_cardinality_closed(xs, cover)), array1d(count));
predicate global_cardinality_closed(array[$X] of var opt int: xs, array[$Y] of int: cover, array[$Y] of var int: count) =
  clpzinc_counts_are("global_cardinality", array1d(global_cardinality_closed(xs, cover)), array1d(count));
predicate global_cardinality_closed(array[$X] of var set of int: xs, array[$Y] of int: cover, array[$Y] of var int: count) =
  clpzinc_counts_are("global_cardinality", array1d(global_cardinality_closed(xs, cover)), array1d(count));
predicate global_cardinality_closed(
  array[$X] of var int: xs, array[$Y] of int: cover, array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = clpzinc_counts_within(array1d(global_cardinality_closed(xs, cover)), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality_closed(
  array[$X] of var opt int: xs, array[$Y] of int: cover, array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = clpzinc_counts_within(array1d(global_cardinality_closed(xs, cover)), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality_closed(
  array[$X] of var set of int: xs, array[$Y] of int: cover, array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = clpzinc_counts_within(array1d(global_cardinality_closed(xs, cover)), array1d(lower_bound), array1d(upper_bound));

predicate global_cardinality_low_up(
  array[$X] of var int: x, array[$Y] of int: cover, array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = global_cardinality(x, cover, lower_bound, upper_bound);
predicate global_cardinality_low_up_closed(
  array[$X] of var int: x, array[$Y] of int: cover, array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = global_cardinality_closed(x, cover, lower_bound, upper_bound);
