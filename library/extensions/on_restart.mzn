% "experimental/on_restart.mzn": constraints that change from run to run, after Dekker, Garcia de la Banda, Schutt,
% Stuckey and Tack, "Solver-Independent Large Neighbourhood Search" (CP 2018).

include "fzn_on_restart.mzn";

% The type checker takes a well-formed one off the solve item, and posts its predicate.
function ann: on_restart(string: pred) =
  assert(false, "`on_restart` must stand directly on the solve item, with a name in quotes", empty_annotation);

enum STATUS = {START, UNKNOWN, UNSAT, SAT, OPT};

function var STATUS: status() :: promise_total =
  let { var STATUS: result; constraint fzn_on_restart_status(result) } in result;

% A call `complete()` means this. The bare name stays the annotation.
predicate clpzinc_complete() = fzn_on_restart_complete(true);
predicate clpzinc_complete_reif(var bool: is_last) = fzn_on_restart_complete(is_last);

function var $$E: uniform_on_restart($$E: low, $$E: high) :: promise_total :: no_cse =
  assert(low <= high, "`uniform_on_restart` has no value to draw",
    let { var low..high: result; constraint fzn_on_restart_uniform_int(low, high, result) } in result);
function var $$E: uniform_on_restart(set of $$E: S) :: promise_total :: no_cse =
  if card(S) > 0 /\ card(S) = card(min(S)..max(S)) then uniform_on_restart(min(S), max(S))
  else set2array(S)[uniform_on_restart(1, card(S))] endif;
function var float: uniform_on_restart(float: low, float: high) = assert(clpzinc_no_floats("uniform_on_restart"), "", low);

% What `x` was in the last solution, or else when it was last fixed.
function var $$E: clpzinc_recalled(var $$E: x, bool: from_solution) :: promise_total =
  let {
    var dom(x): earlier;
    constraint
      if is_fixed(x) then earlier = x
      elseif from_solution then fzn_on_restart_sol_int(x, earlier)
      else fzn_on_restart_last_val_int(x, earlier) endif;
  } in earlier;
function var bool: clpzinc_recalled(var bool: x, bool: from_solution) :: promise_total =
  let {
    var bool: earlier;
    constraint
      if is_fixed(x) then earlier = x
      elseif from_solution then fzn_on_restart_sol_bool(x, earlier)
      else fzn_on_restart_last_val_bool(x, earlier) endif;
  } in earlier;
function var set of $$E: clpzinc_recalled(var set of $$E: x, bool: from_solution) :: promise_total =
  let {
    var set of ub(x): earlier;
    constraint
      if from_solution then fzn_on_restart_sol_set(x, earlier) else fzn_on_restart_last_val_set(x, earlier) endif;
  } in earlier;
function var opt $T: clpzinc_recalled_optional(var opt $T: x, bool: from_solution) =
  if clpzinc_recalled(occurs(x), from_solution) then clpzinc_recalled(deopt(x), from_solution) else <> endif;

function var $$E: sol(var $$E: x) = clpzinc_recalled(x, true);
function var bool: sol(var bool: x) = clpzinc_recalled(x, true);
function var set of $$E: sol(var set of $$E: x) = clpzinc_recalled(x, true);
function var opt $$E: sol(var opt $$E: x) = clpzinc_recalled_optional(x, true);
function var opt bool: sol(var opt bool: x) = clpzinc_recalled_optional(x, true);
function var float: sol(var float: x) = assert(is_fixed(x) \/ clpzinc_no_floats("sol"), "", x);
function array[$X] of any $T: sol(array[$X] of any $T: x) = arrayXd(x, [sol(each) | each in array1d(x)]);

function var $$E: last_val(var $$E: x) = clpzinc_recalled(x, false);
function var bool: last_val(var bool: x) = clpzinc_recalled(x, false);
function var set of $$E: last_val(var set of $$E: x) = clpzinc_recalled(x, false);
function var opt $$E: last_val(var opt $$E: x) = clpzinc_recalled_optional(x, false);
function var opt bool: last_val(var opt bool: x) = clpzinc_recalled_optional(x, false);
function var float: last_val(var float: x) = assert(is_fixed(x) \/ clpzinc_no_floats("last_val"), "", x);

predicate basic_lns(var bool: nbh) = status() = START \/ nbh;

% The first run has turn 0, and no neighbourhood. One that is plainly false gets no turn, as the count could not pass it.
predicate round_robin(array[int] of var bool: nbhs) =
  let {
    array[int] of var bool: possible = [nbh | nbh in nbhs where ub(nbh)];
    var 0..length(possible): turn;
  } in
  turn = (if status() = START then 0 else last_val(turn) mod max(length(possible), 1) + 1 endif)
  /\ forall(i in index_set(possible))(turn = i -> possible[i]);
