% Looking into an array, and changing one.

include "support.mzn";

predicate element(var int: i, array[int] of var int: x, var int: y) = y = x[i];
predicate element(var int: i, array[int] of var float: x, var float: y) = y = x[i];
predicate element(var int: i, array[int] of var set of int: x, var set of int: y) = y = x[i];

predicate member(array[$X] of var int: x, var int: y) = y in x;
predicate member(array[$X] of var float: x, var float: y) = y in x;
predicate member(array[$X] of var set of int: x, var set of int: y) = y in x;
predicate member(var set of int: x, var int: y) = y in x;

predicate maximum(var int: max_value, array[$X] of var int: xs) = max_value = max(array1d(xs));
predicate maximum(var float: max_value, array[$X] of var float: xs) = max_value = max(array1d(xs));
predicate minimum(var int: min_value, array[$X] of var int: xs) = min_value = min(array1d(xs));
predicate minimum(var float: min_value, array[$X] of var float: xs) = min_value = min(array1d(xs));

% The first of the indices whose Boolean holds: undefined, or absent, if there is none.
function var $$E: clpzinc_index(set of $$E: indices, array[int] of var bool: hits) =
  let { constraint exists(hits) } in
  if card(indices) = 0 then to_enum(indices, 1) else clpzinc_first_hit(array1d(indices, hits)) endif;
function var opt $$E: clpzinc_index_if_any(set of $$E: indices, array[int] of var bool: hits) =
  if card(indices) = 0 then <> elseif exists(hits) then clpzinc_first_hit(array1d(indices, hits)) else <> endif;

function var $$E: arg_val(array[$$E] of var int: xs, var int: value) =
  clpzinc_index(index_set(xs), [x = value | x in xs]);
function var opt $$E: arg_val_weak(array[$$E] of var int: xs, var int: value) =
  clpzinc_index_if_any(index_set(xs), [x = value | x in xs]);
function var $$E: arg_val(array[$$E] of var opt int: xs, var opt int: value) =
  clpzinc_index(index_set(xs), [x = value | x in xs]);
function var opt $$E: arg_val_weak(array[$$E] of var opt int: xs, var opt int: value) =
  clpzinc_index_if_any(index_set(xs), [x = value | x in xs]);
function var $$E: arg_val(array[$$E] of var float: xs, var float: value) =
  clpzinc_index(index_set(xs), [x = value | x in xs]);
function var opt $$E: arg_val_weak(array[$$E] of var float: xs, var float: value) =
  clpzinc_index_if_any(index_set(xs), [x = value | x in xs]);
function var $$E: arg_val(array[$$E] of var opt float: xs, var opt float: value) =
  clpzinc_index(index_set(xs), [x = value | x in xs]);
function var opt $$E: arg_val_weak(array[$$E] of var opt float: xs, var opt float: value) =
  clpzinc_index_if_any(index_set(xs), [x = value | x in xs]);
function $$E: arg_val(array[$$E] of $T: xs, $T: value) = [i | i in index_set(xs) where xs[i] = value][1];
function opt $$E: arg_val_weak(array[$$E] of $T: xs, $T: value) =
  if exists(x in xs)(x = value) then arg_val(xs, value) else <> endif;

function var $$E: arg_max(array[$$E] of var int: xs) =
  let { var int: best = max(xs) } in clpzinc_index(index_set(xs), [x >= best | x in xs]);
function var $$E: arg_max(array[$$E] of var float: xs) =
  let { var float: best = max(xs) } in clpzinc_index(index_set(xs), [x >= best | x in xs]);
function array[int] of var bool: clpzinc_at_max(array[int] of var opt int: xs) =
  [occurs(x) /\ forall(y in xs)(x >= y) | x in xs];
function var $$E: arg_max(array[$$E] of var opt int: xs) = clpzinc_index(index_set(xs), clpzinc_at_max(xs));
function var opt $$E: arg_max_weak(array[$$E] of var opt int: xs) = clpzinc_index_if_any(index_set(xs), clpzinc_at_max(xs));
function array[int] of var bool: clpzinc_at_max(array[int] of var opt float: xs) =
  [occurs(x) /\ forall(y in xs)(x >= y) | x in xs];
function var $$E: arg_max(array[$$E] of var opt float: xs) = clpzinc_index(index_set(xs), clpzinc_at_max(xs));
function var opt $$E: arg_max_weak(array[$$E] of var opt float: xs) = clpzinc_index_if_any(index_set(xs), clpzinc_at_max(xs));
predicate maximum_arg(array[int] of var int: xs, var int: idx) = idx = arg_max(xs);
predicate maximum_arg(array[int] of var float: xs, var int: idx) = idx = arg_max(xs);

function var $$E: arg_min(array[$$E] of var int: xs) =
  let { var int: best = min(xs) } in clpzinc_index(index_set(xs), [x <= best | x in xs]);
function var $$E: arg_min(array[$$E] of var float: xs) =
  let { var float: best = min(xs) } in clpzinc_index(index_set(xs), [x <= best | x in xs]);
function array[int] of var bool: clpzinc_at_min(array[int] of var opt int: xs) =
  [occurs(x) /\ forall(y in xs)(x <= y) | x in xs];
function var $$E: arg_min(array[$$E] of var opt int: xs) = clpzinc_index(index_set(xs), clpzinc_at_min(xs));
function var opt $$E: arg_min_weak(array[$$E] of var opt int: xs) = clpzinc_index_if_any(index_set(xs), clpzinc_at_min(xs));
function array[int] of var bool: clpzinc_at_min(array[int] of var opt float: xs) =
  [occurs(x) /\ forall(y in xs)(x <= y) | x in xs];
function var $$E: arg_min(array[$$E] of var opt float: xs) = clpzinc_index(index_set(xs), clpzinc_at_min(xs));
function var opt $$E: arg_min_weak(array[$$E] of var opt float: xs) = clpzinc_index_if_any(index_set(xs), clpzinc_at_min(xs));
predicate minimum_arg(array[int] of var int: xs, var int: idx) = idx = arg_min(xs);
predicate minimum_arg(array[int] of var float: xs, var int: idx) = idx = arg_min(xs);

% `I` after each position `P[k]` is set to `V[k]` in turn: the last write to a position stays.
function array[$$X] of var $$T: writes_seq(array[$$X] of var $$T: I, array[int] of var int: P, array[int] of var $$T: V) =
  let {
    constraint clpzinc_same_length("writes", [length(P), length(V)]);
    constraint clpzinc_all_in(P, index_set(I));
  } in
  array1d(index_set(I), [
    (reverse(array1d(V)) ++ [I[i]])[clpzinc_first_hit(reverse([p = i | p in P]) ++ [true])]
  | i in index_set(I)]);

% The writes happen at once, so those to one position must agree.
function array[$$X] of var $$T: writes(array[$$X] of var $$T: I, array[int] of var int: P, array[int] of var $$T: V) =
  let {
    array[index_set(I)] of var $$T: written = writes_seq(I, P, V);
    constraint forall(k in 1..length(P))(written[array1d(P)[k]] = array1d(V)[k]);
  } in written;

function array[$$E] of var $$T: write(array[$$E] of var $$T: I, var int: i, var $$T: v) = writes(I, [i], [v]);

predicate clpzinc_same_array(array[int] of var int: xs, array[int] of var int: ys) =
  assert(index_set(xs) = index_set(ys), "write: the two arrays must have the same index set") /\
  forall(i in index_set(xs))(xs[i] = ys[i]);

predicate write(array[int] of var int: I, var int: i, var int: v, array[int] of var int: O) =
  clpzinc_same_array(O, write(I, i, v));
predicate writes(array[int] of var int: I, array[int] of var int: P, array[int] of var int: V, array[int] of var int: O) =
  clpzinc_same_array(O, writes(I, P, V));
predicate writes_seq(array[int] of var int: I, array[int] of var int: P, array[int] of var int: V, array[int] of var int: O) =
  clpzinc_same_array(O, writes_seq(I, P, V));
