//! The bundled solver's shortcuts for reads and splits change nothing but the cost.

use std::ops::ControlFlow;

use clpzinc::{Learning, Outcome, SolveOptions};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::run::{QUEENS, compiled, program};
use crate::support::Folder;

const MODEL: &str = "array[1..3] of var {-3, -2, 0, 1, 2, 4}: v;
    constraint v[1] != v[2] /\\ v[1] + v[2] != 2 * v[3] /\\ v[1] * v[3] <= 4;";

fn unlearnt(text: &str) -> (Vec<String>, Outcome) {
    let mut options = SolveOptions::default();
    (options.all_solutions, options.non_unique, options.learning) = (true, true, Learning::Off);
    let mut texts = Vec::new();
    let outcome = program(text).solve(&options, |solution| {
        texts.push(solution.text.to_owned());
        ControlFlow::Continue(())
    });
    (texts, outcome.unwrap_or_else(|message| panic!("{message}\n{text}")))
}

/// The compiled model with each indexical as a search expression, for which there is no shortcut.
fn the_long_way(text: &str) -> String {
    let mut model = compiled(&program(text));
    for fact in ["min", "max", "card"] {
        let head = format!("indexical_{fact}(var int: target, var int: x)");
        let function = format!("function ann: {head} = clpzinc_read(target, clpzinc_domain(\"{fact}\", x));");
        model = model.replace(&format!("annotation {head};"), &function);
    }
    for head in ["clpzinc_read(var int: target, ann: value)", "clpzinc_domain(string: fact, var int: x)"] {
        if !model.contains(&format!("annotation {}(", &head[..head.find('(').unwrap()])) {
            model += &format!("\nannotation {head};");
        }
    }
    model
}

struct Generator {
    random: Random,
    names: usize,
}

impl Generator {
    fn one_of(&mut self, texts: &[&str]) -> String {
        (*texts.choose(&mut self.random).unwrap()).to_owned()
    }

    fn value(&mut self, reads: &[String], depth: u32) -> String {
        if depth == 0 {
            let constant = self.random.random_range(-2..=3).to_string();
            return reads
                .choose(&mut self.random)
                .filter(|_| self.random.random_bool(0.8))
                .cloned()
                .unwrap_or(constant);
        }
        let forms = ["A", "A", "(A + B)", "(A - B)", "(A + B) div 2", "A mod 3", "A * B", "abs(A)", "min([A, B])"];
        let others = ["max([A, B])", "if A > B then A else B + 1 endif", "if A = 1 then 4 else 0 endif", "A div -2"];
        let form = self.one_of(&[&forms[..], &others].concat());
        let [a, b] = [(); 2].map(|()| self.value(reads, depth - 1));
        format!("({})", form.replace('A', &a).replace('B', &b))
    }

    fn goal(&mut self, reads: &[String], depth: u32) -> String {
        self.names += 1;
        let (name, variable) = (format!("R{}", self.names), self.one_of(&["v[1]", "v[2]", "v[3]"]));
        let mut reads = reads.to_vec();
        let (start, subject) = match self.random.random_range(0..4) {
            0 => (format!("first_fail(v, P{name}), "), format!("P{name}")),
            _ => (String::new(), variable),
        };
        let read = format!("{start}{name} = {}({subject})", self.one_of(&["min", "max", "card"]));
        reads.push(name.clone());
        let relation = self.one_of(&["<=", "<", ">=", ">"]);
        let test = match self.random.random_range(0..6) {
            0 => format!("{subject} {} {name}", self.one_of(&["=", "!="])),
            1 => format!("{name} {relation} {}", self.value(&reads, 1)),
            2 => format!("{} * {subject} {relation} {}", self.one_of(&["2", "-3"]), self.value(&reads, 1)),
            _ => format!("{subject} {relation} {}", self.value(&reads, 2)),
        };
        let mut side = || match self.random.random_range(if depth == 0 { 0..3 } else { 1..8 }) {
            0 | 1 => "true".to_owned(),
            2 => self.one_of(&["v[2] != 0", "v[3] > 0", &format!("v[1] != {name}"), "dichotomy(v[3], -3, 4)"]),
            3 => format!("{}, {}", self.goal(&reads, 0), self.goal(&reads, depth - 1)),
            _ => self.goal(&reads, depth - 1),
        };
        format!("({read}, if {test} then {} else {} endif)", side(), side())
    }
}

#[test]
fn the_tree_is_that_of_the_compiled_model() {
    let mut lighter = 0;
    for seed in 0..60 {
        let mut generator = Generator { random: Random::seed_from_u64(seed), names: 0 };
        let frames =
            ["G", "G", "G", "limit(stat(depth) <= 3, (G))", "limit(stat(discrepancies) < 2, (G))", "lds_waves((G), 1)"];
        let frame = generator.one_of(&[&frames[..], &["ifthenelse(stat(nodes) < 5, (G), v[1] > 0)"]].concat());
        let goal = format!("{}, {}", generator.goal(&[], 2), generator.one_of(&["true", "indomain(v[2], -3, 4)"]));
        let text = format!("{MODEL}\n:- {}.", frame.replace('G', &goal));
        let [(short, with), (long, without)] = [text.clone(), the_long_way(&text)].map(|text| unlearnt(&text));
        let account = |it: &Outcome| (it.status, it.search.nodes, it.search.failures, it.search.peak_depth);
        assert_eq!((short, account(&with)), (long, account(&without)), "{text}");
        lighter += usize::from(with.variables < without.variables);
    }
    assert!(lighter > 45, "only {lighter} goals have shortcuts");
}

#[test]
fn the_library_s_splits_leave_the_kernel_the_model_alone() {
    let plain = unlearnt(&format!("{QUEENS} n = 6; :- true.")).1;
    let clauses = "coarse(X) :- interval_splitting(X, 2, 1, n).";
    for goal in ["dichotomy_list(q, 1, n)", "indomain_list(q, 1, n)", "maplist(coarse, q)"] {
        let outcome = unlearnt(&format!("{QUEENS} n = 6; {clauses} :- {goal}.")).1;
        assert_eq!(
            (outcome.solutions, outcome.variables, outcome.propagators),
            (4, plain.variables, plain.propagators)
        );
    }
    // The place of the variable that is picked is needed at later nodes.
    let outcome = unlearnt(&format!("{QUEENS} n = 6; :- first_fail(q, X), indomain(X, 1, n).")).1;
    assert_eq!(
        (outcome.solutions, outcome.variables, outcome.propagators),
        (4, plain.variables + 1, plain.propagators)
    );
}

#[test]
fn a_long_chain_of_alternatives_loses_no_value() {
    assert_eq!(unlearnt("var 1..700: x; constraint x mod 7 != 3; :- indomain(x, 1, 700).").0.len(), 600);
}

#[test]
fn a_constraint_on_a_read_is_kept() {
    let model = |rest: &str| {
        let declarations =
            "annotation indexical_min(var int: t, var int: x); var 1..4: x; var 1..4: r :: var_is_introduced;";
        let search = "solve :: seq_search([int_search([x], input_order, indomain_min), indexical_min(r, x)]) satisfy;";
        unlearnt(&format!("{declarations} {rest} {search} output [show(x)];")).0.concat().replace('\n', "")
    };
    assert_eq!(model("constraint r * r <= 4;"), "12");
    assert_eq!(model("var 1..3: s :: var_is_introduced = r div 2;"), "234");
    assert_eq!(model("var int: s :: var_is_introduced = 6 div (r - 2);"), "134");
}

#[test]
fn a_traced_search_learns_what_an_untraced_one_does() {
    let goal = "first_fail(q, X), indomain(X, 1, n), dichotomy_list(q, 1, n)";
    let folder = Folder::with(&[("queens.mzn", QUEENS)]);
    let counts = |more: &[&str]| {
        let arguments = ["solve", "queens.mzn", "-D", "n=8", "--goal", goal, "-a", "-s", "--learning", "on"];
        let run = folder.clpzinc(&[&arguments, more].concat());
        let is_steady = |line: &&str| !["Time", "variables"].iter().any(|word| line.contains(word));
        run.answer().lines().filter(is_steady).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(counts(&["--trace"]), counts(&[]));
}
