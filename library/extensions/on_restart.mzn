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

function var $$E: sol(var $$E: x) :: promise_total =
  if is_fixed(x) then x else let { var dom(x): result; constraint fzn_on_restart_sol_int(x, result) } in result endif;
function var bool: sol(var bool: x) :: promise_total =
  if is_fixed(x) then x else let { var bool: result; constraint fzn_on_restart_sol_bool(x, result) } in result endif;
function var set of $$E: sol(var set of $$E: x) :: promise_total =
  let { var set of ub(x): result; constraint fzn_on_restart_sol_set(x, result) } in result;
function var opt $$E: sol(var opt $$E: x) = if sol(occurs(x)) then sol(deopt(x)) else <> endif;
function var opt bool: sol(var opt bool: x) = if sol(occurs(x)) then sol(deopt(x)) else <> endif;
function var float: sol(var float: x) = assert(is_fixed(x) \/ clpzinc_no_floats("sol"), "", x);
function array[$X] of any $T: sol(array[$X] of any $T: x) = arrayXd(x, [sol(each) | each in array1d(x)]);

function var $$E: last_val(var $$E: x) :: promise_total =
  if is_fixed(x) then x else let { var dom(x): result; constraint fzn_on_restart_last_val_int(x, result) } in result endif;
function var bool: last_val(var bool: x) :: promise_total =
  if is_fixed(x) then x else let { var bool: result; constraint fzn_on_restart_last_val_bool(x, result) } in result endif;
function var set of $$E: last_val(var set of $$E: x) :: promise_total =
  let { var set of ub(x): result; constraint fzn_on_restart_last_val_set(x, result) } in result;
function var opt $$E: last_val(var opt $$E: x) = if last_val(occurs(x)) then last_val(deopt(x)) else <> endif;
function var opt bool: last_val(var opt bool: x) = if last_val(occurs(x)) then last_val(deopt(x)) else <> endif;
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
