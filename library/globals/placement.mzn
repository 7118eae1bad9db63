% Boxes that do not overlap.

include "support.mzn";

% Two boxes, each a corner and a size, do not reach into each other in all dimensions.
predicate clpzinc_boxes_apart(
  array[int] of var int: corner1, array[int] of var int: size1,
  array[int] of var int: corner2, array[int] of var int: size2
) = not forall(k in index_set(corner1))(corner2[k] - corner1[k] < size1[k] /\ corner1[k] - corner2[k] < size2[k]);

function array[int] of var int: clpzinc_row(array[int, int] of var int: matrix, int: i) =
  [matrix[i, k] | k in index_set_2of2(matrix)];

predicate clpzinc_no_overlap(array[int, int] of var int: corner, array[int, int] of var int: size, bool: strict) =
  assert(
    index_set_1of2(corner) = index_set_1of2(size) /\ index_set_2of2(corner) = index_set_2of2(size),
    "diffn_k: the positions and the sizes must have the same index sets"
  ) /\
  forall(i, j in index_set_1of2(corner) where i < j)(
    exists(box in [i, j], k in index_set_2of2(size) where not strict)(size[box, k] = 0) \/
    clpzinc_boxes_apart(clpzinc_row(corner, i), clpzinc_row(size, i), clpzinc_row(corner, j), clpzinc_row(size, j))
  );

function array[int, int] of var int: clpzinc_pairs(array[int] of var int: x, array[int] of var int: y) =
  array2d(index_set(x), 1..2, [if k = 1 then x[i] else y[i] endif | i in index_set(x), k in 1..2]);

predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
);
predicate fzn_diffn_reif(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy, var bool: b
) = b <-> clpzinc_no_overlap(clpzinc_pairs(x, y), clpzinc_pairs(dx, dy), true);

predicate clpzinc_rectangles(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy, bool: strict
) =
  clpzinc_same_length("diffn", [length(x), length(y), length(dx), length(dy)]) /\
  if length(x) < 2 then true
  elseif clpzinc_at_least(dx ++ dy, if strict then 0 else 1 endif) then fzn_diffn(x, y, dx, dy)
  else clpzinc_no_overlap(clpzinc_pairs(x, y), clpzinc_pairs(dx, dy), strict) endif;

predicate diffn(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
) = clpzinc_rectangles(array1d(x), array1d(y), array1d(dx), array1d(dy), true);

predicate diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
) = clpzinc_rectangles(array1d(x), array1d(y), array1d(dx), array1d(dy), false);

predicate clpzinc_boxes(array[int, int] of var int: corner, array[int, int] of var int: size, bool: strict) =
  if card(index_set_2of2(corner)) = 2 /\ card(index_set_2of2(size)) = 2 then
    let {
      array[int] of var int: c = array1d(corner);
      array[int] of var int: s = array1d(size);
      set of int: boxes = 1..length(c) div 2;
    } in
    clpzinc_same_length("diffn_k", [length(c), length(s)]) /\
    clpzinc_rectangles(
      [c[2 * i - 1] | i in boxes], [c[2 * i] | i in boxes], [s[2 * i - 1] | i in boxes], [s[2 * i] | i in boxes], strict
    )
  else clpzinc_no_overlap(corner, size, strict) endif;

predicate diffn_k(array[int, int] of var int: box_posn, array[int, int] of var int: box_size) =
  clpzinc_boxes(box_posn, box_size, true);
predicate diffn_nonstrict_k(array[int, int] of var int: box_posn, array[int, int] of var int: box_size) =
  clpzinc_boxes(box_posn, box_size, false);

% An object of geost has a position and a kind. The kind picks a shape, which is a set of boxes.

predicate geost_nonoverlap_k(
  array[int] of var int: x1, array[int] of int: w1, array[int] of var int: x2, array[int] of int: w2
) =
  clpzinc_same_length("geost_nonoverlap_k", [length(x1), length(w1), length(x2), length(w2)]) /\
  clpzinc_boxes_apart(array1d(x1), array1d(w1), array1d(x2), array1d(w2));

function set of int: clpzinc_kinds(var int: kind, array[int] of set of int: shape) =
  if has_bounds(kind) then dom(kind) intersect index_set(shape) else index_set(shape) endif;

predicate geost(
  array[int, int] of int: rect_size, array[int, int] of int: rect_offset, array[int] of set of int: shape,
  array[int, int] of var int: xs, array[int] of var int: kind
) =
  clpzinc_all_in(kind, index_set(shape)) /\
  forall(
    i, j in index_set(kind) where i < j,
    kind_i in clpzinc_kinds(kind[i], shape), kind_j in clpzinc_kinds(kind[j], shape)
  )(
    kind[i] = kind_i /\ kind[j] = kind_j -> forall(p in shape[kind_i], q in shape[kind_j])(
      clpzinc_boxes_apart(
        [xs[i, k] + rect_offset[p, k] | k in index_set_2of2(xs)], clpzinc_row(rect_size, p),
        [xs[j, k] + rect_offset[q, k] | k in index_set_2of2(xs)], clpzinc_row(rect_size, q)
      )
    )
  );

predicate geost_bb(
  array[int, int] of int: rect_size, array[int, int] of int: rect_offset, array[int] of set of int: shape,
  array[int, int] of var int: xs, array[int] of var int: kind,
  array[int] of var int: lower_bound, array[int] of var int: upper_bound
) =
  geost(rect_size, rect_offset, shape, xs, kind) /\
  forall(i in index_set(kind), s in clpzinc_kinds(kind[i], shape))(
    kind[i] = s -> forall(p in shape[s], k in index_set_2of2(xs))(
      lower_bound[k] <= xs[i, k] + rect_offset[p, k] /\ xs[i, k] + rect_offset[p, k] + rect_size[p, k] <= upper_bound[k]
    )
  );

predicate geost_smallest_bb(
  array[int, int] of int: rect_size, array[int, int] of int: rect_offset, array[int] of set of int: shape,
  array[int, int] of var int: xs, array[int] of var int: kind,
  array[int] of var int: lower_bound, array[int] of var int: upper_bound
) =
  geost_bb(rect_size, rect_offset, shape, xs, kind, lower_bound, upper_bound) /\
  forall(k in index_set_2of2(xs), far in [false, true])(
    exists(i in index_set(kind), s in clpzinc_kinds(kind[i], shape), p in shape[s])(
      kind[i] = s /\
      xs[i, k] + rect_offset[p, k] = if far then upper_bound[k] - rect_size[p, k] else lower_bound[k] endif
    )
  );

test clpzinc_dimensions(int: k, array[int, int] of int: rect_size) =
  assert(length(rect_size) = 0 \/ card(index_set_2of2(rect_size)) = k, "geost: each box must have k dimensions");

predicate geost(
  int: k, array[int, int] of int: rect_size, array[int, int] of int: rect_offset, array[int] of set of int: shape,
  array[int, int] of var int: xs, array[int] of var int: kind
) = clpzinc_dimensions(k, rect_size) /\ geost(rect_size, rect_offset, shape, xs, kind);

predicate geost_bb(
  int: k, array[int, int] of int: rect_size, array[int, int] of int: rect_offset, array[int] of set of int: shape,
  array[int, int] of var int: xs, array[int] of var int: kind,
  array[int] of var int: lower_bound, array[int] of var int: upper_bound
) = clpzinc_dimensions(k, rect_size) /\ geost_bb(rect_size, rect_offset, shape, xs, kind, lower_bound, upper_bound);

predicate geost_smallest_bb(
  int: k, array[int, int] of int: rect_size, array[int, int] of int: rect_offset, array[int] of set of int: shape,
  array[int, int] of var int: xs, array[int] of var int: kind,
  array[int] of var int: lower_bound, array[int] of var int: upper_bound
) =
  clpzinc_dimensions(k, rect_size) /\
  geost_smallest_bb(rect_size, rect_offset, shape, xs, kind, lower_bound, upper_bound);
