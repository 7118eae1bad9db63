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

% What is sorted is indexed from 1, which for an enum is its first case.
function array[$$E] of $$T: sort(array[$$E] of $$T: xs);
function array[$$E] of bool: sort(array[$$E] of bool: xs);
function array[$$E] of float: sort(array[$$E] of float: xs);
function array[int] of $$E: arg_sort(array[$$E] of int: xs);
function array[int] of $$E: arg_sort(array[$$E] of float: xs);
function $$E: arg_min(array[$$E] of int: xs);
function $$E: arg_min(array[$$E] of float: xs);
function $$E: arg_max(array[$$E] of int: xs);
function $$E: arg_max(array[$$E] of float: xs);
function array[int] of any $T: clpzinc_in_order(array[int] of any $T: x, array[int] of int: order) =
  assert(length(x) = length(order), "sort_by: the arrays must have the same length", [x[i] | i in order]);
function array[$$E] of any $T: sort_by(array[$$E] of any $T: x, array[int] of int: y) =
  clpzinc_in_order(array1d(x), arg_sort(array1d(y)));
function array[$$E] of any $T: sort_by(array[$$E] of any $T: x, array[int] of float: y) =
  clpzinc_in_order(array1d(x), arg_sort(array1d(y)));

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

% The open ranges, by the names that MiniZinc gives them.
function set of $$E: '..o'($$E: a) = (a..);
function set of $$E: '..<o'($$E: a) = (a..<);
function set of $$E: '<..o'($$E: a) = (a<..);
function set of $$E: '<..<o'($$E: a) = (a<..<);
function set of $$E: 'o..'($$E: a) = (..a);
function set of $$E: 'o..<'($$E: a) = (..<a);
function set of $$E: 'o<..'($$E: a) = (<..a);
function set of $$E: 'o<..<'($$E: a) = (<..<a);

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
