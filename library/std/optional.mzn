% Operators and functions on optional values.

test occurs(var $T: x) = true;
test absent(var $T: x) = false;

% A comparison holds if either side is absent.
predicate '<'(var opt int: x, var opt int: y) = absent(x) \/ absent(y) \/ deopt(x) < deopt(y);
predicate '<='(var opt int: x, var opt int: y) = absent(x) \/ absent(y) \/ deopt(x) <= deopt(y);
predicate '>'(var opt int: x, var opt int: y) = absent(x) \/ absent(y) \/ deopt(x) > deopt(y);
predicate '>='(var opt int: x, var opt int: y) = absent(x) \/ absent(y) \/ deopt(x) >= deopt(y);
predicate '~='(var opt int: x, var opt int: y) = absent(x) \/ absent(y) \/ deopt(x) = deopt(y);
predicate '~!='(var opt int: x, var opt int: y) = absent(x) \/ absent(y) \/ deopt(x) != deopt(y);
predicate '<'(var opt float: x, var opt float: y) = absent(x) \/ absent(y) \/ deopt(x) < deopt(y);
predicate '<='(var opt float: x, var opt float: y) = absent(x) \/ absent(y) \/ deopt(x) <= deopt(y);
predicate '>'(var opt float: x, var opt float: y) = absent(x) \/ absent(y) \/ deopt(x) > deopt(y);
predicate '>='(var opt float: x, var opt float: y) = absent(x) \/ absent(y) \/ deopt(x) >= deopt(y);
predicate '~='(var opt float: x, var opt float: y) = absent(x) \/ absent(y) \/ deopt(x) = deopt(y);
predicate '~!='(var opt float: x, var opt float: y) = absent(x) \/ absent(y) \/ deopt(x) != deopt(y);

% An absent operand is left out. A weak operator gives an absent result instead.
function var int: '+'(var opt int: x, var opt int: y) = (x default 0) + (y default 0);
function var int: '*'(var opt int: x, var opt int: y) = (x default 1) * (y default 1);
function var int: '-'(var int: x, var opt int: y) = x - (y default 0);
function var opt int: '-'(var opt int: x, var opt int: y) = if occurs(x) then deopt(x) - y else <> endif;
function var int: 'div'(var int: x, var opt int: y) = x div (y default 1);
function var opt int: 'div'(var opt int: x, var opt int: y) = if occurs(x) then deopt(x) div y else <> endif;
function var opt int: '~+'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then deopt(x) + (y default 0) else <> endif;
function var opt int: '~-'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then deopt(x) - (y default 0) else <> endif;
function var opt int: '~*'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then deopt(x) * (y default 0) else <> endif;
function var opt int: '~div'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then deopt(x) div (y default 1) else <> endif;
function var opt int: 'mod'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then deopt(x) mod (y default 1) else <> endif;
function var opt int: '-'(var opt int: x) = if occurs(x) then -deopt(x) else <> endif;
function var opt int: abs(var opt int: x) = if occurs(x) then abs(deopt(x)) else <> endif;
function var int: product(array[$X] of var opt int: xs) = product([x default 1 | x in array1d(xs)]);

function var float: '+'(var opt float: x, var opt float: y) = (x default 0.0) + (y default 0.0);
function var float: '*'(var opt float: x, var opt float: y) = (x default 1.0) * (y default 1.0);
function var float: '-'(var float: x, var opt float: y) = x - (y default 0.0);
function var opt float: '-'(var opt float: x, var opt float: y) = if occurs(x) then deopt(x) - y else <> endif;
function var float: '/'(var float: x, var opt float: y) = x / (y default 1.0);
function var opt float: '/'(var opt float: x, var opt float: y) = if occurs(x) then deopt(x) / y else <> endif;
function var opt float: '~+'(var opt float: x, var opt float: y) =
  if occurs(x) /\ occurs(y) then deopt(x) + (y default 0.0) else <> endif;
function var opt float: '~-'(var opt float: x, var opt float: y) =
  if occurs(x) /\ occurs(y) then deopt(x) - (y default 0.0) else <> endif;
function var opt float: '~*'(var opt float: x, var opt float: y) =
  if occurs(x) /\ occurs(y) then deopt(x) * (y default 0.0) else <> endif;
function var opt float: '~/'(var opt float: x, var opt float: y) =
  if occurs(x) /\ occurs(y) then deopt(x) / (y default 1.0) else <> endif;
function var opt float: '-'(var opt float: x) = if occurs(x) then -deopt(x) else <> endif;
function var opt float: abs(var opt float: x) = if occurs(x) then abs(deopt(x)) else <> endif;
function var float: product(array[$X] of var opt float: xs) = product([x default 1.0 | x in array1d(xs)]);

predicate '/\'(var opt bool: x, var opt bool: y) = (x default true) /\ (y default true);
predicate '\/'(var opt bool: x, var opt bool: y) = (x default false) \/ (y default false);
predicate '->'(var opt bool: x, var opt bool: y) = (x default false) -> (y default true);
predicate '<-'(var opt bool: x, var opt bool: y) = y -> x;
predicate '<->'(var opt bool: x, var opt bool: y) = absent(x) \/ absent(y) \/ x = y;
predicate 'xor'(var opt bool: x, var opt bool: y) = absent(x) \/ absent(y) \/ x != y;
function var opt bool: 'not'(var opt bool: x) = if occurs(x) then not deopt(x) else <> endif;
function var int: count(array[$X] of var opt bool: xs) = sum([x default false | x in array1d(xs)]);
predicate xorall(array[$X] of var opt bool: xs) = xorall([x default false | x in array1d(xs)]);
predicate iffall(array[$X] of var opt bool: xs) = not xorall(xs);
predicate clause(array[$X] of var opt bool: x, array[$X] of var opt bool: y) =
  clause([each default false | each in array1d(x)], [each default true | each in array1d(y)]);

predicate 'in'(var opt int: x, var set of int: y) = occurs(x) /\ deopt(x) in y;
predicate 'in'(var opt float: x, set of float: y) = occurs(x) /\ deopt(x) in y;

% The values that the elements can have where they occur.
function array[int] of var $$T: clpzinc_occurring(array[$X] of var opt $$T: xs) =
  [deopt(x) | x in array1d(xs) where ub(occurs(x))];

function var $$T: min(array[$X] of var opt $$T: xs) =
  let {
    constraint exists(x in array1d(xs))(occurs(x));
    any: values = clpzinc_occurring(xs);
    any: neutral = if forall(x in values)(has_bounds(x)) then ub_array(values) else max(values) endif;
  } in min([x default neutral | x in array1d(xs)]);
function var opt $$T: min_weak(array[$X] of var opt $$T: xs) =
  if exists(x in array1d(xs))(occurs(x)) then min(xs) else <> endif;
function var float: min(array[$X] of var opt float: xs) = min([deopt(x) | x in array1d(xs) where fix(occurs(x))]);
function var opt float: min_weak(array[$X] of var opt float: xs) =
  if exists(x in array1d(xs))(occurs(x)) then min(xs) else <> endif;

function var $$T: max(array[$X] of var opt $$T: xs) =
  let {
    constraint exists(x in array1d(xs))(occurs(x));
    any: values = clpzinc_occurring(xs);
    any: neutral = if forall(x in values)(has_bounds(x)) then lb_array(values) else min(values) endif;
  } in max([x default neutral | x in array1d(xs)]);
function var opt $$T: max_weak(array[$X] of var opt $$T: xs) =
  if exists(x in array1d(xs))(occurs(x)) then max(xs) else <> endif;
function var float: max(array[$X] of var opt float: xs) = max([deopt(x) | x in array1d(xs) where fix(occurs(x))]);
function var opt float: max_weak(array[$X] of var opt float: xs) =
  if exists(x in array1d(xs))(occurs(x)) then max(xs) else <> endif;

function var opt $$E: enum_next(var opt $$E: x) = if occurs(x) then enum_next(deopt(x)) else <> endif;
function var opt $$E: enum_next(set of $$E: e, var opt $$E: x) = if occurs(x) then enum_next(e, deopt(x)) else <> endif;
function var opt $$E: enum_prev(var opt $$E: x) = if occurs(x) then enum_prev(deopt(x)) else <> endif;
function var opt $$E: enum_prev(set of $$E: e, var opt $$E: x) = if occurs(x) then enum_prev(e, deopt(x)) else <> endif;
