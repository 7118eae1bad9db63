% Elements that differ or agree.

include "support.mzn";

predicate fzn_all_different_int(array[int] of var int: xs);
predicate fzn_all_different_int_reif(array[int] of var int: xs, var bool: b) =
  b <-> forall(k in index_set(xs), later in xs[k<..])(xs[k] != later);

predicate all_different(array[$X] of var int: xs) =
  if length(xs) < 2 then true else fzn_all_different_int(array1d(xs)) endif;

predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except);
predicate fzn_alldifferent_except_reif(array[int] of var int: xs, set of int: except, var bool: b) =
  b <-> forall(k in index_set(xs))(xs[k] in xs[k<..] -> xs[k] in except);

predicate all_different(array[$X] of var int: xs, set of int: except) =
  if length(xs) < 2 \/ except = {} then all_different(xs) else fzn_alldifferent_except(array1d(xs), except) endif;

predicate all_different(array[$X] of var opt int: xs) =
  let {
    array[int] of var opt int: x = array1d(xs);
    array[int] of var int: values = [clpzinc_value(each) | each in x];
  } in
  if length(x) > 0 /\ clpzinc_bounded(values) then
    let { int: unused = lb_array(values) - 1 } in all_different([each default unused | each in x], {unused})
  else
    forall(i, j in index_set(x) where i < j)(absent(x[i]) \/ absent(x[j]) \/ values[i] != values[j])
  endif;

predicate all_different(array[$X] of var set of int: xs) =
  let { array[int] of var set of int: x = array1d(xs) } in
  forall(i, j in index_set(x) where i < j)(x[i] != x[j]);

predicate alldifferent(array[$X] of var int: xs) = all_different(xs);
predicate alldifferent(array[$X] of var int: xs, set of int: except) = all_different(xs, except);
predicate alldifferent(array[$X] of var opt int: xs) = all_different(xs);
predicate alldifferent(array[$X] of var set of int: xs) = all_different(xs);
predicate all_different_except(array[$X] of var int: xs, set of int: except) = all_different(xs, except);
predicate alldifferent_except(array[$X] of var int: xs, set of int: except) = all_different(xs, except);
predicate all_different_except_0(array[$X] of var int: xs) = all_different(xs, {0});
predicate alldifferent_except_0(array[$X] of var int: xs) = all_different(xs, {0});

predicate all_equal(array[$X] of var int: xs) =
  let { array[int] of var int: x = array1d(xs) } in forall(i in 2..length(x))(x[i - 1] = x[i]);
predicate all_equal(array[$X] of var set of int: xs) =
  let { array[int] of var set of int: x = array1d(xs) } in forall(i in 2..length(x))(x[i - 1] = x[i]);

function var int: nvalue(array[$X] of var int: xs) =
  let { array[int] of var int: x = array1d(xs) } in
  if clpzinc_few_values(x) then max(1, sum(v in dom_array(x))(exists(y in x)(y = v)))
  else sum(i in index_set(x))(forall(j in 1..i - 1)(x[j] != x[i])) endif;

function var int: nvalue(array[$X] of var opt int: xs) =
  let { array[int] of var opt int: x = array1d(xs) } in
  sum(i in index_set(x))(occurs(x[i]) /\ forall(j in 1..i - 1)(x[j] != x[i]));

function int: nvalue(array[$X] of int: xs) = card({x | x in array1d(xs)});

predicate nvalue(var int: n, array[$X] of var int: xs) = n = nvalue(xs);
predicate nvalue(var int: n, array[$X] of var opt int: xs) = n = nvalue(xs);
