//! Symmetry breaking during search keeps one solution of each class.

use std::collections::BTreeSet;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::run::{QUEENS, XY, check, program, solutions, solve};

type Cells = Vec<i64>;
type Move = Box<dyn Fn(&Cells) -> Cells>;

/// The least member of a solution's class under the group that the moves generate.
fn representative(solution: &str, moves: &[Move]) -> Cells {
    let cells: Cells = solution.trim_matches(['[', ']']).split(", ").map(|cell| cell.parse().unwrap()).collect();
    let (mut class, mut pending) = (BTreeSet::new(), vec![cells]);
    while let Some(member) = pending.pop() {
        if class.insert(member.clone()) {
            pending.extend(moves.iter().map(|apply| apply(&member)));
        }
    }
    class.pop_first().unwrap()
}

#[track_caller]
fn assert_one_of_each_class(model: &str, goal: &str, moves: &[Move]) {
    let classes: BTreeSet<Cells> = solutions(model).iter().map(|it| representative(it, moves)).collect();
    let text = format!("{model}\n:- {goal}.");
    let mut found: Vec<Cells> = solutions(&text).iter().map(|it| representative(it, moves)).collect();
    found.sort();
    assert_eq!(found, Vec::from_iter(classes), "{text}");
}

fn permute(order: &'static [usize]) -> Move {
    Box::new(move |cells| order.iter().map(|&from| cells[from]).collect())
}

/// A strategy that fixes every one of the variables, in a random order and in random ways.
fn random_strategy(random: &mut Random, variables: &[String], least: i64, most: i64) -> String {
    let mut variables = variables.to_vec();
    variables.shuffle(random);
    let steps = variables.iter().enumerate().map(|(number, variable)| {
        let how = ["labeling", "labeling", "indomain", "dichotomy"].choose(random).unwrap();
        let first = format!("first_fail(q, P{number}), {how}(P{number}, {least}, {most}), ");
        format!("{}{how}({variable}, {least}, {most})", if random.random_bool(0.15) { &first } else { "" })
    });
    format!("({})", steps.collect::<Vec<_>>().join(", "))
}

#[test]
fn queens_under_any_strategy() {
    let transpose: Move =
        Box::new(|q| (1..=5).map(|column| q.iter().position(|&it| it == column).unwrap() as i64 + 1).collect());
    let moves = [permute(&[4, 3, 2, 1, 0]), transpose];
    // Rooks have many more classes than queens, under the same symmetries.
    let rooks =
        r#"include "all_different.mzn"; array[1..5] of var 1..5: q; constraint all_different(q); output [show(q)];"#;
    let variables: Vec<String> = (1..=5).map(|row| format!("q[{row}]")).collect();
    for seed in 0..12 {
        let strategy = random_strategy(&mut Random::seed_from_u64(seed), &variables, 1, 5);
        assert_one_of_each_class(rooks, &format!("sbds({strategy}, square_board(q))"), &moves);
    }
    let strategy = "labeling_list(q, 1, 5)";
    assert_one_of_each_class(rooks, &format!("lds_waves(sbds({strategy}, square_board(q)), infinity)"), &moves);
    assert_one_of_each_class(rooks, &format!("sbds(lds_waves({strategy}, infinity), square_board(q))"), &moves);
    assert_one_of_each_class(rooks, &format!("sbds(lds_waves({strategy}, 99), square_board(q))"), &moves);
    assert_one_of_each_class(rooks, &format!("sbds(call(sbds({strategy}, square_board(q))), [])"), &moves);
    assert_one_of_each_class(rooks, "sbds(lds_waves(indomain_list(q, 1, 5), infinity), square_board(q))", &moves);
}

#[test]
fn queens_have_their_known_classes() {
    for (n, classes) in [(1, 1), (6, 1), (7, 6), (8, 12)] {
        let text = format!("{QUEENS} n = {n}; :- sbds(labeling_list(q, 1, n), square_board(q)).");
        assert_eq!(solutions(&text).len(), classes);
    }
    let portable =
        program(&format!("{QUEENS} n = 7; :- sbds(dichotomy_list(q, 1, n), square_board(q)).")).portable(true);
    assert_eq!(solve(&portable).0.len(), 6);
}

#[test]
fn interchangeable_values_and_variables() {
    let model = "array[1..4] of var 0..2: q; output [show(q)];";
    let variables: Vec<String> = (1..=4).map(|index| format!("q[{index}]")).collect();
    let recolour =
        |colours: [i64; 3]| -> Move { Box::new(move |q| q.iter().map(|&it| colours[it as usize]).collect()) };
    for seed in 0..6 {
        let strategy = random_strategy(&mut Random::seed_from_u64(seed), &variables, 0, 2);
        let values = [recolour([1, 0, 2]), recolour([1, 2, 0])];
        assert_one_of_each_class(model, &format!("sbds({strategy}, interchangeable_values(q, 0..2))"), &values);
    }
    let shuffles = [permute(&[1, 0, 2, 3]), permute(&[1, 2, 3, 0])];
    for strategy in ["labeling_list(q, 0, 2)", "indomain_list(q, 0, 2)", "dichotomy_list(q, 0, 2)"] {
        assert_one_of_each_class(model, &format!("sbds({strategy}, [interchangeable_variables(q)])"), &shuffles);
    }
}

#[test]
fn rows_columns_and_cells_of_a_matrix() {
    let model = "array[0..2, 0..2] of var 0..1: m; constraint sum(m) = 4; output [show(array1d(m))];";
    let goal = |family| format!("sbds(labeling_list(m, 0, 1), {family}(m))");
    let rows = [permute(&[3, 4, 5, 0, 1, 2, 6, 7, 8]), permute(&[3, 4, 5, 6, 7, 8, 0, 1, 2])];
    assert_one_of_each_class(model, &goal("interchangeable_rows"), &rows);
    let columns = [permute(&[1, 0, 2, 4, 3, 5, 7, 6, 8]), permute(&[1, 2, 0, 4, 5, 3, 7, 8, 6])];
    assert_one_of_each_class(model, &goal("interchangeable_columns"), &columns);
    let board = [permute(&[6, 7, 8, 3, 4, 5, 0, 1, 2]), permute(&[0, 3, 6, 1, 4, 7, 2, 5, 8])];
    assert_one_of_each_class(model, &goal("square_board"), &board);
}

#[test]
fn a_symmetry_is_a_predicate_on_constraints() {
    check(
        &format!("{XY} swap(x = V, y = V). swap(y = V, x = V)."),
        &[
            ("sbds(labeling_list([x, y], 0, 2), [swap])", "00 01 02 11 12 22"),
            ("sbds(((x < y ; x > y ; x = y), labeling_list([x, y], 0, 2)), [swap])", "01 02 12 00 11 22"),
            ("sbds((x = 0, (y = 0 ; y = 1) ; x = 0, y = 2 ; x = 1, y = 0 ; x = 2, y = 0), [swap])", "00 01 02"),
            ("sbds(labeling(x, 0, 1), []), y = 0", "00 10"),
        ],
    );
}
