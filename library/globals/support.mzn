% Helpers that the families of global constraints share.
%
% Conventions of this directory:
% - A `fzn_` predicate without a body is a propagator of the kernel. It serves the root context,
%   and `NAME_reif` serves every other.
% - A local variable without a definition stands only in a `promise_total` function or in the root
%   form of a predicate that has a `_reif`, and the arguments always determine its value.
%   With fixed arguments, as in an output item, plain equations must give that value.
% - Each item starts in the first column and no other line starts with a letter, so that a function
%   can be found without parsing the rest.
% - Parameters carry MiniZinc's names, because a call may name its arguments.

test clpzinc_same_length(string: global, array[int] of int: lengths) =
  assert(forall(n in lengths)(n = lengths[1]), global ++ ": the arrays must have the same length");

test clpzinc_bounded(array[int] of var int: xs) = forall(x in xs)(has_bounds(x));

test clpzinc_at_least(array[int] of var int: xs, int: least) =
  forall(x in xs)(if has_bounds(x) then lb(x) >= least else false endif);

test clpzinc_distinct(array[int] of int: values) = card({v | v in values}) = length(values);

% Whether a constraint for each value is no dearer than a constraint for each pair of variables.
test clpzinc_few_values(array[int] of var int: xs) =
  if length(xs) > 0 /\ clpzinc_bounded(xs)
  then ub_array(xs) - lb_array(xs) <= 64 + 4 * length(xs)
  else false endif;

predicate clpzinc_all_in(array[int] of var int: xs, set of int: values) =
  forall(x in xs)(x in values);

% `x` where it lies in the range `values`, and some member of the range elsewhere.
function var int: clpzinc_clamp(var int: x, set of int: values) =
  if (if has_bounds(x) then lb(x) >= min(values) /\ ub(x) <= max(values) else false endif) then x
  else max(min(values), min(max(values), x)) endif;

% The value of `x` where it occurs, and any value elsewhere.
function var int: clpzinc_value(var opt int: x) = if ub(occurs(x)) then deopt(x) else 0 endif;

predicate clpzinc_is(var opt int: x, var int: value) = occurs(x) /\ clpzinc_value(x) = value;

% Element i says whether any of the first i Booleans holds, from i = 0.
function array[int] of var bool: clpzinc_any_so_far(array[int] of var bool: bs) :: promise_total =
  let {
    array[0..length(bs)] of var bool: seen;
    constraint not seen[0];
    constraint forall(i in 1..length(bs))(seen[i] <-> (seen[i - 1] \/ bs[i]));
  } in seen;

% The first index at which `hits` holds, or the last index if there is none.
function var $$E: clpzinc_first_hit(array[$$E] of var bool: hits) :: promise_total =
  if is_fixed(hits) then ([i | i in index_set(hits) where fix(hits[i])] ++ [max(index_set(hits))])[1] else
    let {
      var index_set(hits): first;
      constraint forall(i in index_set(hits) where i < max(index_set(hits)))(
        (hits[i] -> first <= i) /\ (first = i -> hits[i])
      );
    } in first
  endif;
