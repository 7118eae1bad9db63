% Tasks that share resources. A task runs from its start up to, but not including, its end.

include "support.mzn";

predicate clpzinc_non_negative(array[int] of var int: xs) = forall(x in xs)(x >= 0);

predicate clpzinc_apart(var int: start1, var int: length1, var int: start2, var int: length2) =
  start1 + length1 <= start2 \/ start2 + length2 <= start1;

predicate clpzinc_running(var int: start, var int: duration, var int: time) =
  start <= time /\ time < start + duration;

% The amounts, with 0 for each task that is absent.
function array[int] of var int: clpzinc_if_present(array[int] of var opt int: start, array[int] of var int: amount) =
  [occurs(start[i]) * amount[i] | i in index_set(start)];

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration);
predicate fzn_disjunctive_reif(array[int] of var int: start, array[int] of var int: duration, var bool: b) =
  b <-> forall(i, j in index_set(start) where i < j)(
    duration[i] = 0 \/ duration[j] = 0 \/ clpzinc_apart(start[i], duration[i], start[j], duration[j])
  );

predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration);
predicate fzn_disjunctive_strict_reif(array[int] of var int: start, array[int] of var int: duration, var bool: b) =
  b <-> forall(i, j in index_set(start) where i < j)(clpzinc_apart(start[i], duration[i], start[j], duration[j]));

predicate disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  clpzinc_same_length("disjunctive", [length(start), length(duration)]) /\
  clpzinc_non_negative(duration) /\
  if length(start) < 2 then true else fzn_disjunctive(array1d(start), array1d(duration)) endif;

predicate disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  clpzinc_same_length("disjunctive_strict", [length(start), length(duration)]) /\
  clpzinc_non_negative(duration) /\
  if length(start) < 2 then true else fzn_disjunctive_strict(array1d(start), array1d(duration)) endif;

predicate disjunctive(array[int] of var opt int: start, array[int] of var int: duration) =
  clpzinc_same_length("disjunctive", [length(start), length(duration)]) /\
  clpzinc_non_negative(duration) /\
  disjunctive([clpzinc_value(s) | s in start], clpzinc_if_present(array1d(start), array1d(duration)));

predicate disjunctive_strict(array[int] of var opt int: start, array[int] of var int: duration) =
  let { array[int] of var opt int: s = array1d(start); array[int] of var int: d = array1d(duration) } in
  disjunctive(s, d) /\
  forall(i, j in index_set(s) where i < j /\ not clpzinc_at_least([d[i], d[j]], 1))(
    absent(s[i]) \/ absent(s[j]) \/ clpzinc_apart(clpzinc_value(s[i]), d[i], clpzinc_value(s[j]), d[j])
  );

predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity
);
% The load rises only where a task starts.
predicate fzn_cumulative_reif(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity,
  var bool: b
) =
  b <-> forall(time in start)(
    sum(i in index_set(start))(clpzinc_running(start[i], duration[i], time) * resource[i]) <= capacity
  );

predicate cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity
) =
  clpzinc_same_length("cumulative", [length(start), length(duration), length(resource)]) /\
  if length(start) = 0 then true else
    clpzinc_non_negative(duration) /\ clpzinc_non_negative(resource) /\ capacity >= 0 /\
    let {
      array[int] of var int: s = array1d(start);
      array[int] of var int: d = array1d(duration);
      array[int] of var int: r = array1d(resource);
      array[int] of int: tasks = [i | i in index_set(s) where not (clpzinc_is_zero(d[i]) \/ clpzinc_is_zero(r[i]))];
    } in
    if length(tasks) = 0 then true
    elseif clpzinc_one_at_a_time([r[i] | i in tasks], capacity) then
      forall(i in tasks)(d[i] = 0 \/ r[i] <= capacity) /\ disjunctive([s[i] | i in tasks], [d[i] | i in tasks])
    else fzn_cumulative([s[i] | i in tasks], [d[i] | i in tasks], [r[i] | i in tasks], capacity) endif
  endif;

test clpzinc_is_zero(var int: x) = if is_fixed(x) then fix(x) = 0 else false endif;

test clpzinc_one_at_a_time(array[int] of var int: resource, var int: capacity) =
  if has_bounds(capacity) then clpzinc_at_least(resource, max(0, ub(capacity)) div 2 + 1) else false endif;

predicate cumulative(
  array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: resource, var int: capacity
) =
  clpzinc_same_length("cumulative", [length(start), length(duration), length(resource)]) /\
  clpzinc_non_negative(duration) /\
  cumulative([clpzinc_value(s) | s in start], clpzinc_if_present(array1d(start), array1d(duration)), resource, capacity);

% A use may be negative, so the load of a machine is looked at wherever one of its tasks starts or ends.
predicate cumulatives(
  array[int] of var opt int: s, array[int] of var int: d, array[int] of var int: r, array[int] of var int: m,
  array[int] of var int: b, bool: upper
) =
  clpzinc_same_length("cumulatives", [length(s), length(d), length(r), length(m)]) /\
  clpzinc_non_negative(d) /\ clpzinc_all_in(m, index_set(b)) /\
  let {
    array[int] of var int: start = [clpzinc_value(x) | x in s];
    array[int] of var int: duration = clpzinc_if_present(array1d(s), array1d(d));
    array[int] of var int: use = array1d(r);
    array[int] of var int: machine = array1d(m);
    set of int: tasks = index_set(start);
  } in
  if upper /\ clpzinc_at_least(use, 0) /\ clpzinc_at_least(b, 0) then
    forall(k in index_set(b))(cumulative(start, duration, [(machine[i] = k) * use[i] | i in tasks], b[k]))
  else
    forall(i in tasks, time in [start[i], start[i] + duration[i]])(
      let {
        array[int] of var bool: running =
          [machine[j] = machine[i] /\ clpzinc_running(start[j], duration[j], time) | j in tasks];
        var int: load = sum(j in tasks)(running[j] * use[j]);
      } in exists(running) -> if upper then load <= b[machine[i]] else load >= b[machine[i]] endif
    )
  endif;

predicate cumulatives(
  array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: resource,
  array[int] of var int: machine, array[int] of var int: upper_bound
) = cumulatives(start, duration, resource, machine, upper_bound, true);
% A call picks this one by naming its last argument.
predicate cumulatives(
  array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: resource,
  array[int] of var int: machine, array[int] of var int: lower_bound
) = cumulatives(start, duration, resource, machine, lower_bound, false);

predicate span(
  var opt int: span_start, var int: span_duration, array[int] of var opt int: start, array[int] of var int: duration
) =
  clpzinc_same_length("span", [length(start), length(duration)]) /\
  let {
    array[int] of var bool: present = [occurs(x) | x in start];
    array[int] of var int: s = [clpzinc_value(x) | x in start];
    array[int] of var int: d = array1d(duration);
    var int: first = clpzinc_value(span_start);
  } in
  (occurs(span_start) <-> exists(present)) /\
  (absent(span_start) -> span_duration = 0) /\
  forall(i in index_set(s))(present[i] -> first <= s[i] /\ s[i] + d[i] <= first + span_duration) /\
  (occurs(span_start) -> exists(i in index_set(s))(present[i] /\ s[i] <= first)) /\
  (occurs(span_start) -> exists(i in index_set(s))(present[i] /\ s[i] + d[i] >= first + span_duration));

predicate alternative(
  var opt int: span_start, var int: span_duration, array[int] of var opt int: start, array[int] of var int: duration
) =
  clpzinc_same_length("alternative", [length(start), length(duration)]) /\
  sum(s in start)(occurs(s)) = occurs(span_start) /\
  span_duration = sum(clpzinc_if_present(array1d(start), array1d(duration))) /\
  let { array[int] of var opt int: s = array1d(start); array[int] of var int: d = array1d(duration) } in
  forall(i in index_set(s))(occurs(s[i]) -> clpzinc_value(span_start) = clpzinc_value(s[i]) /\ span_duration = d[i]);
