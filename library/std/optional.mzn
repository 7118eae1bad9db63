% Operators and functions on optional values.

test occurs(var $T: x) = true;
test absent(var $T: x) = false;

function var opt $T: clpzinc_only_with(var opt $U: x, var $T: result) = if occurs(x) then result else <> endif;

% Whether 0 cannot stand for `<>` in `x`, which matters only to the libraries of MiniZinc's solvers.
test had_zero(var opt $$E: x) = 0 in dom_array([x]) \/ not mzn_check_absent_zero();
test had_zero(array[int] of var opt $$E: x) = true in [had_zero(each) | each in x];

% A comparison asks something only of two values that occur.
predicate '<'(var opt int: x, var opt int: y) = occurs(x) /\ occurs(y) -> deopt(x) < deopt(y);
predicate '<='(var opt int: x, var opt int: y) = occurs(x) /\ occurs(y) -> deopt(x) <= deopt(y);
predicate '~='(var opt int: x, var opt int: y) = occurs(x) /\ occurs(y) -> deopt(x) = deopt(y);
predicate '~!='(var opt int: x, var opt int: y) = occurs(x) /\ occurs(y) -> deopt(x) != deopt(y);
predicate '>'(var opt int: x, var opt int: y) = y < x;
predicate '>='(var opt int: x, var opt int: y) = y <= x;
predicate '<'(var opt float: x, var opt float: y) = occurs(x) /\ occurs(y) -> deopt(x) < deopt(y);
predicate '<='(var opt float: x, var opt float: y) = occurs(x) /\ occurs(y) -> deopt(x) <= deopt(y);
predicate '~='(var opt float: x, var opt float: y) = occurs(x) /\ occurs(y) -> deopt(x) = deopt(y);
predicate '~!='(var opt float: x, var opt float: y) = occurs(x) /\ occurs(y) -> deopt(x) != deopt(y);
predicate '>'(var opt float: x, var opt float: y) = y < x;
predicate '>='(var opt float: x, var opt float: y) = y <= x;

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
function var opt int: '-'(var opt int: x) = clpzinc_only_with(x, -(x default 0));
function var opt int: abs(var opt int: x) = clpzinc_only_with(x, abs(x default 0));
function var int: product(array[$X] of var opt int: x) = product([each default 1 | each in array1d(x)]);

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
function var opt float: '-'(var opt float: x) = clpzinc_only_with(x, -(x default 0.0));
function var opt float: abs(var opt float: x) = clpzinc_only_with(x, abs(x default 0.0));
function var float: product(array[$X] of var opt float: x) = product([each default 1.0 | each in array1d(x)]);

predicate '/\'(var opt bool: x, var opt bool: y) = (x default true) /\ (y default true);
predicate '\/'(var opt bool: x, var opt bool: y) = (x default false) \/ (y default false);
predicate '->'(var opt bool: x, var opt bool: y) = (x default false) -> (y default true);
predicate '<-'(var opt bool: x, var opt bool: y) = y -> x;
predicate '<->'(var opt bool: x, var opt bool: y) = occurs(x) /\ occurs(y) -> x = y;
predicate 'xor'(var opt bool: x, var opt bool: y) = occurs(x) /\ occurs(y) -> x != y;
function var opt bool: 'not'(var opt bool: x) = if occurs(x) then not deopt(x) else <> endif;
function var int: count(array[$X] of var opt bool: xs) = sum([x default false | x in array1d(xs)]);

% Unlike `forall` and `exists`, these three hold as soon as one element is absent.
predicate clpzinc_all_occur(array[$X] of var opt bool: x) = forall(each in array1d(x))(occurs(each));
predicate xorall(array[$X] of var opt bool: x) = clpzinc_all_occur(x) -> xorall(deopt(x));
predicate iffall(array[$X] of var opt bool: x) = clpzinc_all_occur(x) -> iffall(deopt(x));
predicate clause(array[$X] of var opt bool: x, array[$X] of var opt bool: y) =
  clause([each default true | each in array1d(x)], [each default false | each in array1d(y)]);

predicate 'in'(var opt int: x, var set of int: y) = occurs(x) /\ deopt(x) in y;
predicate 'in'(var opt float: x, set of float: y) = occurs(x) /\ deopt(x) in y;

% The values that the elements can have where they occur.
function array[int] of var $T: clpzinc_occurring(array[$X] of var opt $T: x) =
  [deopt(each) | each in array1d(x) where ub(occurs(each))];

% The elements, with a value that changes nothing in place of each absent one. Some element must occur.
function array[int] of var $T: clpzinc_filled(array[$X] of var opt $T: x, bool: wants_least) =
  let {
    constraint exists(each in array1d(x))(occurs(each));
    any: values = clpzinc_occurring(x);
    any: neutral =
      if forall(each in values)(has_bounds(each)) then
        if wants_least then ub_array(values) else lb_array(values) endif
      elseif wants_least then max(values)
      else min(values) endif;
  } in [each default neutral | each in array1d(x) where ub(occurs(each))];

function var $$T: min(array[$X] of var opt $$T: x) = min(clpzinc_filled(x, true));
function var opt $$T: min_weak(array[$X] of var opt $$T: x) =
  if exists(each in array1d(x))(occurs(each)) then min(x) else <> endif;
function var float: min(array[$X] of var opt float: x) = min(clpzinc_filled(x, true));
function var opt float: min_weak(array[$X] of var opt float: x) =
  if exists(each in array1d(x))(occurs(each)) then min(x) else <> endif;
function var $$T: max(array[$X] of var opt $$T: x) = max(clpzinc_filled(x, false));
function var opt $$T: max_weak(array[$X] of var opt $$T: x) =
  if exists(each in array1d(x))(occurs(each)) then max(x) else <> endif;
function var float: max(array[$X] of var opt float: x) = max(clpzinc_filled(x, false));
function var opt float: max_weak(array[$X] of var opt float: x) =
  if exists(each in array1d(x))(occurs(each)) then max(x) else <> endif;

function var opt $$E: enum_next(var opt $$E: x) = to_enum(enum_of(x), x ~+ 1);
function var opt $$E: enum_prev(var opt $$E: x) = to_enum(enum_of(x), x ~- 1);
function var opt $$E: enum_next(set of $$E: e, var opt $$E: x) = to_enum(e, x ~+ 1);
function var opt $$E: enum_prev(set of $$E: e, var opt $$E: x) = to_enum(e, x ~- 1);
