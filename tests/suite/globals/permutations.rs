//! Circuits, inverses and channels.

use crate::globals::harness::{check, solutions};
use crate::globals::inputs::{Inputs, Kind, at};

/// Whether the nodes that have a successor form one cycle.
fn one_cycle(successors: &[Option<i64>], first: i64) -> bool {
    let members: Vec<i64> =
        (first..).zip(successors).filter(|(_, next)| next.is_some()).map(|(node, _)| node).collect();
    let Some(&start) = members.first() else { return true };
    let walk = std::iter::successors(Some(start), |&node| *at(successors, first, node)?);
    let mut visited: Vec<i64> = walk.skip(1).take(members.len()).collect();
    let returns = visited.last() == Some(&start);
    visited.sort_unstable();
    members.len() > 1 && returns && visited == members
}

/// Up to four elements whose values are mostly their indices, and the first index.
fn successors(inputs: &mut Inputs, kind: Kind) -> (Vec<Option<i64>>, i64) {
    let (first, length, beyond) = (inputs.new_first_index(), inputs.length(4), inputs.draw(0..=1));
    let values = first - beyond..=first + (length as i64 - 1).max(0);
    (inputs.array(kind, length, values).iter().map(|value| value.first().copied()).collect(), first)
}

#[test]
fn circuits() {
    for kind in [Kind::Int, Kind::Optional] {
        check("circuit($*)", |inputs| {
            let (next, first) = successors(inputs, kind);
            one_cycle(&next, first)
        });
    }
    check("subcircuit($*)", |inputs| {
        let (next, first) = successors(inputs, Kind::Int);
        let moves = (first..).zip(next).map(|(node, next)| next.filter(|&next| next != node));
        one_cycle(&moves.collect::<Vec<_>>(), first)
    });
}

/// Whether two arrays name each other. With `only_in_range`, a value that is no index of the other array is free.
fn mutual(inputs: &mut Inputs, kinds: [Kind; 2], only_in_range: bool) -> bool {
    let firsts = [inputs.new_first_index(), inputs.new_first_index()];
    let length = inputs.length(3);
    let lengths = [length, if inputs.draw(0..=3) == 0 { inputs.length(3) } else { length }];
    let arrays = [0, 1].map(|side| {
        let (other, beyond) = (1 - side, inputs.draw(0..=2) / 2);
        inputs.index_from(firsts[side]);
        inputs.array(
            kinds[side],
            lengths[side],
            firsts[other] - beyond..=firsts[other] + (lengths[other] as i64 - 1).max(0),
        )
    });
    [(0, 1), (1, 0)].iter().all(|&(side, other)| {
        (firsts[side]..).zip(&arrays[side]).all(|(index, values)| {
            let answers = |&value: &i64| at(&arrays[other], firsts[other], value).map(|back| back.contains(&index));
            values.iter().all(|value| answers(value).unwrap_or(only_in_range))
        })
    })
}

#[test]
fn inverses() {
    check("inverse($*)", |inputs| mutual(inputs, [Kind::Int; 2], false));
    check("inverse($*)", |inputs| mutual(inputs, [Kind::Optional; 2], false));
    check("inverse_in_range($*)", |inputs| mutual(inputs, [Kind::Int; 2], true));
    check("inverse_set($*)", |inputs| mutual(inputs, [Kind::Set; 2], false));
    check("int_set_channel($*)", |inputs| mutual(inputs, [Kind::Int, Kind::Set], false));
    check("symmetric_all_different($*)", |inputs| {
        let (partners, first) = successors(inputs, Kind::Int);
        (first..)
            .zip(&partners)
            .all(|(node, other)| other.and_then(|other| *at(&partners, first, other)?) == Some(node))
    });
}

#[test]
fn inverse_as_a_function() {
    let model = |constraint: &str| {
        format!(
            "include \"inverse_fn.mzn\"; array[3..4] of var -1..0: f; constraint {constraint}; output [\"\\(f)\\n\"];"
        )
    };
    assert_eq!(solutions(&model("inverse(f)[-1] = 4")), ["[0, -1]"]);
    assert_eq!(solutions(&model("not (inverse(f)[-1] = 4)")), ["[-1, -1]", "[-1, 0]", "[0, 0]"]);
    assert_eq!(solutions(&model("f = inverse([-1: 4, 0: 3])")), ["[0, -1]"]);
}

#[test]
fn sets_of_indices() {
    check("link_set_to_booleans($*)", |inputs| {
        let first = inputs.new_first_index();
        let (set, flags) = (inputs.scalar(Kind::Set, first..=first + 2), inputs.bools(3));
        (first..).zip(flags).filter(|(_, flag)| *flag).map(|(index, _)| index).eq(set)
    });
    let arguments = |inputs: &mut Inputs| {
        let first = inputs.new_first_index();
        let xs = inputs.ints(2, -1..=1);
        (first, xs, inputs.scalar(Kind::Set, first..=first + 1), inputs.scalar(Kind::Set, -1..=1))
    };
    for call in ["range($*)", "$3 = range($1, $2)"] {
        check(call, |inputs| {
            let (first, xs, domain, image) = arguments(inputs);
            (-1..=1).filter(|value| domain.iter().any(|&i| at(&xs, first, i) == Some(value))).eq(image)
        });
    }
    for call in ["roots($*)", "$2 = roots($1, $3)"] {
        check(call, |inputs| {
            let (first, xs, preimage, image) = arguments(inputs);
            (first..).zip(xs).filter(|(_, x)| image.contains(x)).map(|(index, _)| index).eq(preimage)
        });
    }
}
