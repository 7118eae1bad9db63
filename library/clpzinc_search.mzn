% What a compiled goal may use beyond standard MiniZinc. A compiled model carries the items that it needs.

% A search program. Its mode says what the solver may do behind its back. A nest that would be too deep for a parser is
% set aside, and clpzinc_aside gives its place in that list.
annotation clpzinc_program(
  string: mode, array[int] of ann: tables, array[int] of ann: procedures, array[int] of ann: main, array[int] of ann: aside
);
annotation clpzinc_do(string: instruction, array[int] of ann: operands);
annotation clpzinc_op(string: name, array[int] of ann: operands);
annotation clpzinc_group(array[int] of ann: members);
annotation clpzinc_aside(int: place);

annotation clpzinc_int(int: value);
annotation clpzinc_float(float: value);
annotation clpzinc_infinity;
annotation clpzinc_set(set of int: value);
annotation clpzinc_ints(array[int] of int: values);
annotation clpzinc_text(string: value);
annotation clpzinc_register(string: sort, int: number);
annotation clpzinc_table(int: place);
annotation clpzinc_decision(var int: x);
annotation clpzinc_decisions(array[int] of var int: xs);
annotation clpzinc_truths(array[int] of var bool: xs);
% Only the search makes a gate true, so what the gate implies waits until the search is here.
annotation clpzinc_reach(var bool: gate);
annotation clpzinc_label_rest;

% The integer that the bundled solver holds for a float. A greater float has a greater rank.
function var int: clpzinc_rank(var float: x) :: promise_total =
  let { var int: held; constraint clpzinc_has_rank(x, held); } in held;
predicate clpzinc_has_rank(var float: x, var int: held);

% A search in one branch labels copies of its variables, which are fixed in the other branches.
function array[int] of var int: clpzinc_ints_if(var bool: guard, array[int] of var int: xs) :: promise_total =
  [let {
     int: idle = if has_bounds(x) then lb(x) else 0 endif;
     var if has_bounds(x) then dom(x) else -infinity..infinity endif: copy;
     constraint guard -> copy = x;
     constraint guard \/ copy = idle;
   } in copy | x in xs];
function array[int] of var bool: clpzinc_bools_if(var bool: guard, array[int] of var bool: xs) =
  [guard /\ x | x in xs];
function array[int] of var set of int: clpzinc_sets_if(var bool: guard, array[int] of var set of int: xs) :: promise_total =
  [let {
     var set of ub(x): copy;
     constraint forall(v in ub(x))(v in copy <-> guard /\ v in x);
   } in copy | x in xs];
function array[int] of var float: clpzinc_floats_if(var bool: guard, array[int] of var float: xs) :: promise_total =
  [if guard then x else lb(x) endif | x in xs];

% For the portable form: which of the values lie within the bounds and have not been removed.
function array[int] of var bool: clpzinc_values_left(
  set of int: values, var int: lower, var int: upper, array[int] of var bool: applies, array[int] of var int: removed
) =
  [lower <= v /\ v <= upper /\ forall(i in index_set(removed))(applies[i] -> removed[i] != v) | v in values];
% The value with that rank among those left, or the greatest of all the values if there is none.
function var int: clpzinc_nth_left(set of int: values, array[int] of var bool: left, var int: rank) =
  let { array[int] of int: value = [v | v in values] } in
  value[1] + sum(i in 2..length(value))((value[i] - value[i - 1]) * bool2int(sum(j in 1..i - 1)(bool2int(left[j])) < rank));

% The rest occur only in models of format 1.

% Each fixes its target to a fact about the domain of x, when the search gets to it.
annotation indexical_min(var int: target, var int: x);
annotation indexical_max(var int: target, var int: x);
annotation indexical_card(var int: target, var int: x);
annotation indexical_dom_nth(var int: target, var int: x, var int: n);

% Marks a variable whose value is the number of an alternative.
annotation clpzinc_choice;
% Runs the search if the guard is known to hold.
annotation clpzinc_when(var bool: guard, ann: search);
% The same path must always lead to the same domains, so the solver may not learn from failures.
annotation clpzinc_repeatable;

annotation clpzinc_store(string: id, array[int] of var int: values);
annotation clpzinc_retrieve(string: id, array[int] of var int: targets);

annotation clpzinc_prune;
annotation clpzinc_ifthenelse(ann: condition, ann: first, ann: second);
annotation clpzinc_portfolio(array[int] of ann: searches);
annotation clpzinc_restart(ann: condition, ann: search);
annotation clpzinc_let(int: slot, ann: initial, ann: search);
annotation clpzinc_assign(int: slot, ann: value);
annotation clpzinc_post(var int: x, string: relation, ann: value, ann: search);
annotation clpzinc_read(var int: target, ann: value);
annotation clpzinc_discrepancies(var int: total, ann: search);
annotation clpzinc_shave(array[int] of var int: xs);
annotation clpzinc_keep(array[int] of var int: xs, int: percent);

annotation clpzinc_variable(int: slot);
annotation clpzinc_statistic(string: name);
annotation clpzinc_domain(string: fact, var int: x);
