//! Boxes in space and items in bins.

use crate::globals::harness::check;
use crate::globals::inputs::{Inputs, Kind, at, every_pair};

/// The start and the size in each dimension.
type Extents = Vec<(i64, i64)>;

fn apart(left: &Extents, right: &Extents) -> bool {
    left.iter().zip(right).any(|(a, b)| a.0 + a.1 <= b.0 || b.0 + b.1 <= a.0)
}

fn none_overlap(boxes: &[Extents], strict: bool) -> bool {
    let counted: Vec<_> = boxes.iter().filter(|each| strict || each.iter().all(|extent| extent.1 != 0)).collect();
    every_pair(counted.len(), |i, j| apart(counted[i], counted[j]))
}

#[test]
fn diffn() {
    for (name, strict) in [("diffn", true), ("diffn_nonstrict", false)] {
        check(&format!("{name}($*)"), |inputs| {
            let (count, least) = (inputs.length(3), inputs.draw(-1..=2).min(1));
            let (x, y) = (inputs.ints(count, -1..=1), inputs.ints(count, 0..=1));
            let (dx, dy) = (inputs.ints(count, least..=2), inputs.fixed_ints(count, least..=2));
            none_overlap(&(0..count).map(|i| vec![(x[i], dx[i]), (y[i], dy[i])]).collect::<Vec<_>>(), strict)
        });
        check(&format!("{name}_k($*)"), |inputs| {
            let (count, dimensions, least) = (inputs.length(3), inputs.draw(1..=3) as usize, inputs.draw(0..=1));
            let (corners, sizes) =
                (inputs.matrix(count, dimensions, -1..=0), inputs.matrix(count, dimensions, least..=least + 1));
            let boxes = corners.into_iter().zip(sizes).map(|(corner, size)| corner.into_iter().zip(size).collect());
            none_overlap(&boxes.collect::<Vec<_>>(), strict)
        });
    }
}

/// The boxes of two objects in the plane, unless they overlap or a kind has no shape.
fn objects(inputs: &mut Inputs) -> Option<Vec<Extents>> {
    inputs.index_from(1);
    let (sizes, offsets) = (inputs.fixed_matrix(2, 2, 1..=2), inputs.fixed_matrix(2, 2, -1..=0));
    let shapes = [vec![1], vec![1, 2]];
    inputs.given(Kind::Set, &[2], &shapes);
    let (positions, kinds) = (inputs.matrix(2, 2, 0..=1), inputs.ints(2, 0..=2));
    let boxes_of = |object: usize| -> Option<Vec<Extents>> {
        let placed = |part: usize| (0..2).map(|k| (positions[object][k] + offsets[part][k], sizes[part][k])).collect();
        Some(at(&shapes, 1, kinds[object])?.iter().map(|&part| placed(part as usize - 1)).collect())
    };
    let (first, second) = (boxes_of(0)?, boxes_of(1)?);
    first.iter().all(|a| second.iter().all(|b| apart(a, b))).then(|| [first, second].concat())
}

#[test]
fn geost() {
    check("geost(2, $*)", |inputs| objects(inputs).is_some());
    for (call, slack) in [("geost_bb(2, $*)", 0..=9), ("geost_smallest_bb(2, $*)", 0..=0)] {
        check(call, |inputs| {
            let (boxes, lower, upper) = (objects(inputs), inputs.ints(2, -1..=0), inputs.ints(2, 2..=3));
            boxes.is_some_and(|boxes| {
                (0..2).all(|k| {
                    let below = boxes.iter().map(|each| each[k].0 - lower[k]).min();
                    let above = boxes.iter().map(|each| upper[k] - each[k].0 - each[k].1).min();
                    [below, above].iter().flatten().all(|gap| slack.contains(gap))
                })
            })
        });
    }
    check("geost_nonoverlap_k($*)", |inputs| {
        let mut one_box = || inputs.ints(2, -1..=1).into_iter().zip(inputs.fixed_ints(2, 0..=2)).collect();
        apart(&one_box(), &one_box())
    });
}

/// The loads of three bins from `first` on; `None` for one without items.
fn loads(inputs: &mut Inputs, kind: Kind, first: i64) -> [Option<i64>; 3] {
    inputs.new_first_index();
    let bins = inputs.some(kind, 3, first..=first + 2);
    let weights = inputs.fixed_ints(bins.len(), 0..=2);
    let load = |bin: i64| bins.iter().zip(&weights).filter(move |(at, _)| at.contains(&bin)).map(|(_, &weight)| weight);
    [0, 1, 2].map(|bin| load(first + bin).reduce(|sum, more| sum + more))
}

#[test]
fn bin_packing() {
    for kind in [Kind::Int, Kind::Optional] {
        check("bin_packing($*)", |inputs| {
            let capacity = inputs.fixed_int(0..=3);
            loads(inputs, kind, -1).iter().all(|load| load.unwrap_or(0) <= capacity)
        });
        check("bin_packing_capa($*)", |inputs| {
            let (first, capacities) = (inputs.new_first_index(), inputs.fixed_ints(2, 0..=3));
            let [one, two, beyond] = loads(inputs, kind, first);
            one.unwrap_or(0) <= capacities[0] && two.unwrap_or(0) <= capacities[1] && beyond.is_none()
        });
        check("bin_packing_load($*)", |inputs| {
            let (first, wanted) = (inputs.new_first_index(), inputs.ints(2, -1..=3));
            let [one, two, beyond] = loads(inputs, kind, first);
            wanted == [one.unwrap_or(0), two.unwrap_or(0)] && beyond.is_none()
        });
    }
    check("$1 = max(bin_packing_load($2 ++ [0], $3 ++ [0]))", |inputs| {
        Some(inputs.int(0..=4)) == loads(inputs, Kind::Int, -1).iter().map(|load| load.unwrap_or(0)).max()
    });
}

#[test]
fn knapsack() {
    check("knapsack($*)", |inputs| {
        let count = inputs.length(2);
        let (weights, profits) = (inputs.fixed_ints(count, 0..=2), inputs.fixed_ints(count, 0..=2));
        let xs = inputs.ints(count, -1..=2);
        let total = |each: &[i64]| each.iter().zip(&xs).map(|(amount, x)| amount * x).sum::<i64>();
        (inputs.int(-1..=3), inputs.int(0..=4)) == (total(&weights), total(&profits)) && xs.iter().all(|&x| x >= 0)
    });
}
