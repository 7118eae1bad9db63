% Functions that work along one dimension of an array. Each has a type for every number of dimensions, and one body.

function array[int] of set of int: clpzinc_index_sets(array[int] of any $T: x) =
  [index_set(x)];
function array[int] of set of int: clpzinc_index_sets(array[int, int] of any $T: x) =
  [index_set_1of2(x), index_set_2of2(x)];
function array[int] of set of int: clpzinc_index_sets(array[int, int, int] of any $T: x) =
  [index_set_1of3(x), index_set_2of3(x), index_set_3of3(x)];
function array[int] of set of int: clpzinc_index_sets(array[int, int, int, int] of any $T: x) =
  [index_set_1of4(x), index_set_2of4(x), index_set_3of4(x), index_set_4of4(x)];
function array[int] of set of int: clpzinc_index_sets(array[int, int, int, int, int] of any $T: x) =
  [index_set_1of5(x), index_set_2of5(x), index_set_3of5(x), index_set_4of5(x), index_set_5of5(x)];
function array[int] of set of int: clpzinc_index_sets(array[int, int, int, int, int, int] of any $T: x) =
  [index_set_1of6(x), index_set_2of6(x), index_set_3of6(x), index_set_4of6(x), index_set_5of6(x), index_set_6of6(x)];

% `elements` under the index sets `s`. `like` only gives the type.
function array[$$E] of any $T: clpzinc_shaped(
  array[$$E] of any $U: like, array[int] of set of int: s, array[int] of any $T: elements
) = array1d(s[1], elements);
function array[$$E, $$F] of any $T: clpzinc_shaped(
  array[$$E, $$F] of any $U: like, array[int] of set of int: s, array[int] of any $T: elements
) = array2d(s[1], s[2], elements);
function array[$$E, $$F, $$G] of any $T: clpzinc_shaped(
  array[$$E, $$F, $$G] of any $U: like, array[int] of set of int: s, array[int] of any $T: elements
) = array3d(s[1], s[2], s[3], elements);
function array[$$E, $$F, $$G, $$H] of any $T: clpzinc_shaped(
  array[$$E, $$F, $$G, $$H] of any $U: like, array[int] of set of int: s, array[int] of any $T: elements
) = array4d(s[1], s[2], s[3], s[4], elements);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: clpzinc_shaped(
  array[$$E, $$F, $$G, $$H, $$I] of any $U: like, array[int] of set of int: s, array[int] of any $T: elements
) = array5d(s[1], s[2], s[3], s[4], s[5], elements);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: clpzinc_shaped(
  array[$$E, $$F, $$G, $$H, $$I, $$J] of any $U: like, array[int] of set of int: s, array[int] of any $T: elements
) = array6d(s[1], s[2], s[3], s[4], s[5], s[6], elements);

function array[int] of set of int: clpzinc_replaced(array[int] of set of int: s, int: dimension, set of int: indices) =
  s[..<dimension] ++ [indices] ++ s[dimension<..];

function array[$X] of any $T: clpzinc_select_along(array[$X] of any $T: x, int: dimension, set of int: kept) =
  let { array[int] of set of int: s = clpzinc_index_sets(x) } in
  clpzinc_shaped(
    x, clpzinc_replaced(s, dimension, 1..card(kept)), clpzinc_select(x, clpzinc_replaced(s, dimension, kept))
  );

% Each array has a row for every choice of the earlier indices, and these rows are joined.
function array[$X] of any $T: clpzinc_concat_along(array[$X] of any $T: x, array[$X] of any $T: y, int: dimension) =
  let {
    array[int] of set of int: s = clpzinc_index_sets(x);
    array[int] of set of int: t = clpzinc_index_sets(y);
    constraint assert(
      clpzinc_replaced(s, dimension, t[dimension]) = t,
      "concat_index_\(dimension): the arrays must agree in their other index sets"
    );
    int: rows = product(indices in s[..<dimension])(card(indices));
    any: left = array2d(1..rows, 1..length(x) div max(rows, 1), x);
    any: right = array2d(1..rows, 1..length(y) div max(rows, 1), y);
  } in
  clpzinc_shaped(
    x, clpzinc_replaced(s, dimension, 1..card(s[dimension]) + card(t[dimension])),
    [each | r in 1..rows, each in left[r, ..] ++ right[r, ..]]
  );

% All the values of its type from the least of `idx` on.
function set of int: clpzinc_onwards(set of $$E: idx) = (min(idx)..);
function set of int: clpzinc_first_few(set of int: range, int: count) =
  let { set of int: few = min(range)..<min(range) + count; constraint few subset range } in few;

function set of $$E: shift_index_set(set of $$E: idx, set of int: s) = clpzinc_first_few(clpzinc_onwards(idx), card(s));

function array[$X] of any $T: clpzinc_shifted(array[$X] of any $T: x, array[int] of set of int: ranges) =
  let { array[int] of set of int: s = clpzinc_index_sets(x) } in
  clpzinc_shaped(x, [clpzinc_first_few(ranges[k], card(s[k])) | k in index_set(s)], array1d(x));

function array[$$E] of any $T: array_index_shift(
  set of $$E: idx, array[int] of any $T: y
) = clpzinc_shifted(y, [clpzinc_onwards(idx)]);
function array[$$E, $$F] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, array[int, int] of any $T: y
) = clpzinc_shifted(y, [clpzinc_onwards(idx1), clpzinc_onwards(idx2)]);
function array[$$E, $$F, $$G] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, array[int, int, int] of any $T: y
) = clpzinc_shifted(y, [clpzinc_onwards(idx1), clpzinc_onwards(idx2), clpzinc_onwards(idx3)]);
function array[$$E, $$F, $$G, $$H] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4, array[int, int, int, int] of any $T: y
) = clpzinc_shifted(y, [clpzinc_onwards(idx1), clpzinc_onwards(idx2), clpzinc_onwards(idx3), clpzinc_onwards(idx4)]);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4, set of $$I: idx5,
  array[int, int, int, int, int] of any $T: y
) = clpzinc_shifted(y, [
  clpzinc_onwards(idx1), clpzinc_onwards(idx2), clpzinc_onwards(idx3),
  clpzinc_onwards(idx4), clpzinc_onwards(idx5)
]);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4, set of $$I: idx5, set of $$J: idx6,
  array[int, int, int, int, int, int] of any $T: y
) = clpzinc_shifted(y, [
  clpzinc_onwards(idx1), clpzinc_onwards(idx2), clpzinc_onwards(idx3),
  clpzinc_onwards(idx4), clpzinc_onwards(idx5), clpzinc_onwards(idx6)
]);

function array[int] of any $T: select_from_index_1(array[int] of any $T: x, set of int: S) =
  clpzinc_select_along(x, 1, S);
function array[int, $$F] of any $T: select_from_index_1(array[int, $$F] of any $T: x, set of int: S) =
  clpzinc_select_along(x, 1, S);
function array[$$E, int] of any $T: select_from_index_2(array[$$E, int] of any $T: x, set of int: S) =
  clpzinc_select_along(x, 2, S);
function array[int, $$F, $$G] of any $T: select_from_index_1(array[int, $$F, $$G] of any $T: x, set of int: S) =
  clpzinc_select_along(x, 1, S);
function array[$$E, int, $$G] of any $T: select_from_index_2(array[$$E, int, $$G] of any $T: x, set of int: S) =
  clpzinc_select_along(x, 2, S);
function array[$$E, $$F, int] of any $T: select_from_index_3(array[$$E, $$F, int] of any $T: x, set of int: S) =
  clpzinc_select_along(x, 3, S);
function array[int, $$F, $$G, $$H] of any $T: select_from_index_1(
  array[int, $$F, $$G, $$H] of any $T: x, set of int: S
) = clpzinc_select_along(x, 1, S);
function array[$$E, int, $$G, $$H] of any $T: select_from_index_2(
  array[$$E, int, $$G, $$H] of any $T: x, set of int: S
) = clpzinc_select_along(x, 2, S);
function array[$$E, $$F, int, $$H] of any $T: select_from_index_3(
  array[$$E, $$F, int, $$H] of any $T: x, set of int: S
) = clpzinc_select_along(x, 3, S);
function array[$$E, $$F, $$G, int] of any $T: select_from_index_4(
  array[$$E, $$F, $$G, int] of any $T: x, set of int: S
) = clpzinc_select_along(x, 4, S);
function array[int, $$F, $$G, $$H, $$I] of any $T: select_from_index_1(
  array[int, $$F, $$G, $$H, $$I] of any $T: x, set of int: S
) = clpzinc_select_along(x, 1, S);
function array[$$E, int, $$G, $$H, $$I] of any $T: select_from_index_2(
  array[$$E, int, $$G, $$H, $$I] of any $T: x, set of int: S
) = clpzinc_select_along(x, 2, S);
function array[$$E, $$F, int, $$H, $$I] of any $T: select_from_index_3(
  array[$$E, $$F, int, $$H, $$I] of any $T: x, set of int: S
) = clpzinc_select_along(x, 3, S);
function array[$$E, $$F, $$G, int, $$I] of any $T: select_from_index_4(
  array[$$E, $$F, $$G, int, $$I] of any $T: x, set of int: S
) = clpzinc_select_along(x, 4, S);
function array[$$E, $$F, $$G, $$H, int] of any $T: select_from_index_5(
  array[$$E, $$F, $$G, $$H, int] of any $T: x, set of int: S
) = clpzinc_select_along(x, 5, S);
function array[int, $$F, $$G, $$H, $$I, $$J] of any $T: select_from_index_1(
  array[int, $$F, $$G, $$H, $$I, $$J] of any $T: x, set of int: S
) = clpzinc_select_along(x, 1, S);
function array[$$E, int, $$G, $$H, $$I, $$J] of any $T: select_from_index_2(
  array[$$E, int, $$G, $$H, $$I, $$J] of any $T: x, set of int: S
) = clpzinc_select_along(x, 2, S);
function array[$$E, $$F, int, $$H, $$I, $$J] of any $T: select_from_index_3(
  array[$$E, $$F, int, $$H, $$I, $$J] of any $T: x, set of int: S
) = clpzinc_select_along(x, 3, S);
function array[$$E, $$F, $$G, int, $$I, $$J] of any $T: select_from_index_4(
  array[$$E, $$F, $$G, int, $$I, $$J] of any $T: x, set of int: S
) = clpzinc_select_along(x, 4, S);
function array[$$E, $$F, $$G, $$H, int, $$J] of any $T: select_from_index_5(
  array[$$E, $$F, $$G, $$H, int, $$J] of any $T: x, set of int: S
) = clpzinc_select_along(x, 5, S);
function array[$$E, $$F, $$G, $$H, $$I, int] of any $T: select_from_index_6(
  array[$$E, $$F, $$G, $$H, $$I, int] of any $T: x, set of int: S
) = clpzinc_select_along(x, 6, S);

function array[int] of any $T: concat_index_1(array[int] of any $T: x, array[int] of any $T: y) =
  clpzinc_concat_along(x, y, 1);
function array[int, $$F] of any $T: concat_index_1(array[int, $$F] of any $T: x, array[int, $$F] of any $T: y) =
  clpzinc_concat_along(x, y, 1);
function array[$$E, int] of any $T: concat_index_2(array[$$E, int] of any $T: x, array[$$E, int] of any $T: y) =
  clpzinc_concat_along(x, y, 2);
function array[int, $$F, $$G] of any $T: concat_index_1(
  array[int, $$F, $$G] of any $T: x, array[int, $$F, $$G] of any $T: y
) = clpzinc_concat_along(x, y, 1);
function array[$$E, int, $$G] of any $T: concat_index_2(
  array[$$E, int, $$G] of any $T: x, array[$$E, int, $$G] of any $T: y
) = clpzinc_concat_along(x, y, 2);
function array[$$E, $$F, int] of any $T: concat_index_3(
  array[$$E, $$F, int] of any $T: x, array[$$E, $$F, int] of any $T: y
) = clpzinc_concat_along(x, y, 3);
function array[int, $$F, $$G, $$H] of any $T: concat_index_1(
  array[int, $$F, $$G, $$H] of any $T: x, array[int, $$F, $$G, $$H] of any $T: y
) = clpzinc_concat_along(x, y, 1);
function array[$$E, int, $$G, $$H] of any $T: concat_index_2(
  array[$$E, int, $$G, $$H] of any $T: x, array[$$E, int, $$G, $$H] of any $T: y
) = clpzinc_concat_along(x, y, 2);
function array[$$E, $$F, int, $$H] of any $T: concat_index_3(
  array[$$E, $$F, int, $$H] of any $T: x, array[$$E, $$F, int, $$H] of any $T: y
) = clpzinc_concat_along(x, y, 3);
function array[$$E, $$F, $$G, int] of any $T: concat_index_4(
  array[$$E, $$F, $$G, int] of any $T: x, array[$$E, $$F, $$G, int] of any $T: y
) = clpzinc_concat_along(x, y, 4);
function array[int, $$F, $$G, $$H, $$I] of any $T: concat_index_1(
  array[int, $$F, $$G, $$H, $$I] of any $T: x, array[int, $$F, $$G, $$H, $$I] of any $T: y
) = clpzinc_concat_along(x, y, 1);
function array[$$E, int, $$G, $$H, $$I] of any $T: concat_index_2(
  array[$$E, int, $$G, $$H, $$I] of any $T: x, array[$$E, int, $$G, $$H, $$I] of any $T: y
) = clpzinc_concat_along(x, y, 2);
function array[$$E, $$F, int, $$H, $$I] of any $T: concat_index_3(
  array[$$E, $$F, int, $$H, $$I] of any $T: x, array[$$E, $$F, int, $$H, $$I] of any $T: y
) = clpzinc_concat_along(x, y, 3);
function array[$$E, $$F, $$G, int, $$I] of any $T: concat_index_4(
  array[$$E, $$F, $$G, int, $$I] of any $T: x, array[$$E, $$F, $$G, int, $$I] of any $T: y
) = clpzinc_concat_along(x, y, 4);
function array[$$E, $$F, $$G, $$H, int] of any $T: concat_index_5(
  array[$$E, $$F, $$G, $$H, int] of any $T: x, array[$$E, $$F, $$G, $$H, int] of any $T: y
) = clpzinc_concat_along(x, y, 5);
function array[int, $$F, $$G, $$H, $$I, $$J] of any $T: concat_index_1(
  array[int, $$F, $$G, $$H, $$I, $$J] of any $T: x, array[int, $$F, $$G, $$H, $$I, $$J] of any $T: y
) = clpzinc_concat_along(x, y, 1);
function array[$$E, int, $$G, $$H, $$I, $$J] of any $T: concat_index_2(
  array[$$E, int, $$G, $$H, $$I, $$J] of any $T: x, array[$$E, int, $$G, $$H, $$I, $$J] of any $T: y
) = clpzinc_concat_along(x, y, 2);
function array[$$E, $$F, int, $$H, $$I, $$J] of any $T: concat_index_3(
  array[$$E, $$F, int, $$H, $$I, $$J] of any $T: x, array[$$E, $$F, int, $$H, $$I, $$J] of any $T: y
) = clpzinc_concat_along(x, y, 3);
function array[$$E, $$F, $$G, int, $$I, $$J] of any $T: concat_index_4(
  array[$$E, $$F, $$G, int, $$I, $$J] of any $T: x, array[$$E, $$F, $$G, int, $$I, $$J] of any $T: y
) = clpzinc_concat_along(x, y, 4);
function array[$$E, $$F, $$G, $$H, int, $$J] of any $T: concat_index_5(
  array[$$E, $$F, $$G, $$H, int, $$J] of any $T: x, array[$$E, $$F, $$G, $$H, int, $$J] of any $T: y
) = clpzinc_concat_along(x, y, 5);
function array[$$E, $$F, $$G, $$H, $$I, int] of any $T: concat_index_6(
  array[$$E, $$F, $$G, $$H, $$I, int] of any $T: x, array[$$E, $$F, $$G, $$H, $$I, int] of any $T: y
) = clpzinc_concat_along(x, y, 6);
