% Functions on arrays and sets, and what can be known of their bounds.

function array[$$E] of any $T: row(array[int, $$E] of any $T: x, int: r) =
  array1d(index_set_2of2(x), [x[r, j] | j in index_set_2of2(x)]);
function array[$$E] of any $T: col(array[$$E, int] of any $T: x, int: c) =
  array1d(index_set_1of2(x), [x[i, c] | i in index_set_1of2(x)]);
function array[$$E] of any $T: reverse(array[$$E] of any $T: x) =
  let { array[int] of any $T: flat = array1d(x) } in arrayXd(x, [flat[length(x) - i] | i in 0..length(x) - 1]);
function array[$$E] of tuple(any $T, any $U): zip(array[$$E] of any $T: x, array[$$E] of any $U: y) =
  assert(index_set(x) = index_set(y), "zip: the arrays must have the same index set", arrayXd(x, [(x[i], y[i]) | i in index_set(x)]));
function tuple(array[$$E] of any $T, array[$$E] of any $U): unzip(array[$$E] of tuple(any $T, any $U): x) =
  (arrayXd(x, [pair.1 | pair in x]), arrayXd(x, [pair.2 | pair in x]));

test has_index(int: i, array[int] of any $T: x) = i in index_set(x);
test has_element($T: e, array[int] of $T: x) = exists(each in x)(each = e);
predicate has_element($T: e, array[int] of any $T: x) = exists(each in x)(each = e);
test index_sets_agree(array[$X] of any $T: x, array[$X] of any $U: y) =
  show_index_sets(index2int(arrayXd(x, [0 | i in 1..length(x)]))) = show_index_sets(index2int(arrayXd(y, [0 | i in 1..length(y)])));

test matching_index_sets(array[$X] of any $T: x, array[$X] of any $U: y) = index_sets_agree(x, y);

function array[int] of $$T: sort(array[int] of $$T: x);
function array[int] of bool: sort(array[int] of bool: x);
function array[int] of float: sort(array[int] of float: x);
function array[int] of $$E: arg_sort(array[$$E] of int: x);
function $$E: arg_min(array[$$E] of int: x);
function $$E: arg_max(array[$$E] of int: x);
function array[int] of any $T: sort_by(array[int] of any $T: x, array[int] of int: y) =
  let { array[int] of any $T: flat = array1d(x) } in
  assert(length(x) = length(y), "sort_by: the arrays must have the same length", [flat[i] | i in arg_sort(array1d(y))]);
function array[int] of $$E: arg_sort(array[$$E] of float: x);
function $$E: arg_min(array[$$E] of float: x);
function $$E: arg_max(array[$$E] of float: x);
function array[int] of any $T: sort_by(array[int] of any $T: x, array[int] of float: y) =
  let { array[int] of any $T: flat = array1d(x) } in
  assert(length(x) = length(y), "sort_by: the arrays must have the same length", [flat[i] | i in arg_sort(array1d(y))]);

test lex_less(array[int] of $T: x, array[int] of $T: y) =
  let {
    array[int] of $T: left = array1d(x);
    array[int] of $T: right = array1d(y);
    array[int] of bool: verdicts = [left[i] < right[i] | i in 1..min(length(x), length(y)) where left[i] != right[i]];
  } in (verdicts ++ [length(x) < length(y)])[1];
test lex_lesseq(array[int] of $T: x, array[int] of $T: y) = not lex_less(y, x);

function set of $$T: array2set(array[$X] of $$T: x) = {each | each in array1d(x)};
function set of $$T: array2set(array[$X] of opt $$T: x) = {deopt(each) | each in array1d(x) where occurs(each)};
function set of bool: array2set(array[$X] of bool: x) = {each | each in array1d(x)};
function set of float: array2set(array[$X] of float: x) = {each | each in array1d(x)};
function var set of $$T: array2set(array[$X] of var opt $$T: x) = {deopt(each) | each in array1d(x) where occurs(each)};

function set of $$E: array_union(array[$X] of set of $$E: x);
function var set of $$E: array_union(array[$X] of var set of $$E: x) :: promise_total =
  let {
    var set of ub_array(x): members;
    constraint forall(value in ub(members))(value in members <-> exists(each in array1d(x))(value in each));
  } in members;
function set of $$E: array_intersect(array[$X] of set of $$E: x);
function var set of $$E: array_intersect(array[$X] of var set of $$E: x) :: promise_total =
  let {
    var set of array_intersect([ub(each) | each in array1d(x)]): members;
    constraint forall(value in ub(members))(value in members <-> forall(each in array1d(x))(value in each));
  } in members;

function var $$E: min(var set of $$E: s) = min([if value in s then value else <> endif | value in ub(s)]);
function var $$E: max(var set of $$E: s) = max([if value in s then value else <> endif | value in ub(s)]);
function array[int] of $$E: set_to_ranges(set of $$E: S);
function array[int] of bool: set_to_ranges(set of bool: S);
function array[int] of var opt $$E: set2iter(var set of $$E: s) = [each | each in s];
function array[int] of float: set_to_ranges(set of float: S);

function int: dom_size(var int: x) = card(dom(x));
function $$E: lb_array(array[$X] of var $$E: x) = min([lb(each) | each in array1d(x)]);
function $$E: lb_array(array[$X] of var opt $$E: x) = min([lb(each) | each in array1d(x) where ub(occurs(each))]);
function float: lb_array(array[$X] of var opt float: x) = min([lb(each) | each in array1d(x) where ub(occurs(each))]);
function set of $$E: lb_array(array[$X] of var set of $$E: x) = array_intersect([lb(each) | each in array1d(x)]);
function $$E: ub_array(array[$X] of var $$E: x) = max([ub(each) | each in array1d(x)]);
function $$E: ub_array(array[$X] of var opt $$E: x) = max([ub(each) | each in array1d(x) where ub(occurs(each))]);
function float: ub_array(array[$X] of var opt float: x) = max([ub(each) | each in array1d(x) where ub(occurs(each))]);
function set of $$E: ub_array(array[$X] of var set of $$E: x) = array_union([ub(each) | each in array1d(x)]);
function set of $$E: dom_array(array[$X] of var $$E: x) = array_union([dom(each) | each in array1d(x)]);
function set of $$E: dom_array(array[$X] of var opt $$E: x) =
  array_union([dom(each) | each in array1d(x) where ub(occurs(each))]);
function set of $$E: dom_array_occurring(array[$X] of var opt $$E: x) = dom_array(x);
function set of $$E: dom_bounds_array(array[$X] of var opt $$E: x) =
  let { set of $$E: values = dom_array(x) } in if values = {} then values else min(values)..max(values) endif;

function set of $$E: shift_index_set(set of $$E: idx, set of int: s) = min(idx)..to_enum(enum_of(idx), min(idx) + card(s) - 1);
function array[$$E] of any $V: array_index_shift(
  set of $$E: idx, array[int] of any $V: y
) = array1d(shift_index_set(idx, index_set(y)), y);
function array[$$E, $$F] of any $V: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, array[int, int] of any $V: y
) = array2d(shift_index_set(idx1, index_set_1of2(y)), shift_index_set(idx2, index_set_2of2(y)), y);
function array[$$E, $$F, $$G] of any $V: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, array[int, int, int] of any $V: y
) = array3d(shift_index_set(idx1, index_set_1of3(y)), shift_index_set(idx2, index_set_2of3(y)), shift_index_set(idx3, index_set_3of3(y)), y);

function array[int] of any $T: select_from_index_1(array[int] of any $T: x, set of int: S) =
  array1d(1..card(S), [x[i] | i in S]);
function array[int] of any $T: concat_index_1(array[int] of any $T: x, array[int] of any $T: y) =
  x ++ y;
function array[int, $$F] of any $T: select_from_index_1(array[int, $$F] of any $T: x, set of int: S) =
  array2d(1..card(S), index_set_2of2(x), [x[i, j] | i in S, j in index_set_2of2(x)]);
function array[int, $$F] of any $T: concat_index_1(array[int, $$F] of any $T: x, array[int, $$F] of any $T: y) =
  x ++ y;
function array[$$E, int] of any $T: select_from_index_2(array[$$E, int] of any $T: x, set of int: S) =
  array2d(index_set_1of2(x), 1..card(S), [x[i, j] | i in index_set_1of2(x), j in S]);
function array[$$E, int] of any $T: concat_index_2(array[$$E, int] of any $T: x, array[$$E, int] of any $T: y) =
  array2d(index_set_1of2(x), 1..card(index_set_2of2(x)) + card(index_set_2of2(y)), [
    each | i in index_set_1of2(x),
    each in [x[i, j] | j in index_set_2of2(x)] ++
      [y[i, j] | j in index_set_2of2(y)]
  ]);
function array[int, $$F, $$G] of any $T: select_from_index_1(array[int, $$F, $$G] of any $T: x, set of int: S) =
  array3d(1..card(S), index_set_2of3(x), index_set_3of3(x), [x[i, j, k] | i in S, j in index_set_2of3(x), k in index_set_3of3(x)]);
function array[int, $$F, $$G] of any $T: concat_index_1(array[int, $$F, $$G] of any $T: x, array[int, $$F, $$G] of any $T: y) =
  x ++ y;
function array[$$E, int, $$G] of any $T: select_from_index_2(array[$$E, int, $$G] of any $T: x, set of int: S) =
  array3d(index_set_1of3(x), 1..card(S), index_set_3of3(x), [x[i, j, k] | i in index_set_1of3(x), j in S, k in index_set_3of3(x)]);
function array[$$E, int, $$G] of any $T: concat_index_2(array[$$E, int, $$G] of any $T: x, array[$$E, int, $$G] of any $T: y) =
  array3d(index_set_1of3(x), 1..card(index_set_2of3(x)) + card(index_set_2of3(y)), index_set_3of3(x), [
    each | i in index_set_1of3(x),
    each in [x[i, j, k] | j in index_set_2of3(x), k in index_set_3of3(x)] ++
      [y[i, j, k] | j in index_set_2of3(y), k in index_set_3of3(y)]
  ]);
function array[$$E, $$F, int] of any $T: select_from_index_3(array[$$E, $$F, int] of any $T: x, set of int: S) =
  array3d(index_set_1of3(x), index_set_2of3(x), 1..card(S), [x[i, j, k] | i in index_set_1of3(x), j in index_set_2of3(x), k in S]);
function array[$$E, $$F, int] of any $T: concat_index_3(array[$$E, $$F, int] of any $T: x, array[$$E, $$F, int] of any $T: y) =
  array3d(index_set_1of3(x), index_set_2of3(x), 1..card(index_set_3of3(x)) + card(index_set_3of3(y)), [
    each | i in index_set_1of3(x), j in index_set_2of3(x),
    each in [x[i, j, k] | k in index_set_3of3(x)] ++
      [y[i, j, k] | k in index_set_3of3(y)]
  ]);

% `s` has a set of indices for each dimension of `x`, and the other sets index the result.
function array[$$E] of any $T: slice_1d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1
) = array1d(dims1, clpzinc_select(x, s));
function array[$$E, $$F] of any $T: slice_2d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2
) = array2d(dims1, dims2, clpzinc_select(x, s));
function array[$$E, $$F, $$G] of any $T: slice_3d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3
) = array3d(dims1, dims2, dims3, clpzinc_select(x, s));
function array[$$E, $$F, $$G, $$H] of any $T: slice_4d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3, set of $$H: dims4
) = array4d(dims1, dims2, dims3, dims4, clpzinc_select(x, s));
function array[$$E, $$F, $$G, $$H, $$I] of any $T: slice_5d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3, set of $$H: dims4, set of $$I: dims5
) = array5d(dims1, dims2, dims3, dims4, dims5, clpzinc_select(x, s));
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: slice_6d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3, set of $$H: dims4, set of $$I: dims5, set of $$J: dims6
) = array6d(dims1, dims2, dims3, dims4, dims5, dims6, clpzinc_select(x, s));
