//! What combinators cost, and what they gain.
//!
//! `cargo bench --bench combinators` runs all three parts; `-- portfolio`, `-- bab` or `-- lns` runs one.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clpzinc_solver_core::Solver;
use clpzinc_solver_core::search::{Options, Search, ValueOrder, VariableOrder, label, portfolio, prune};

/// Rivals take turns this many times, and the fastest run of each counts.
const ROUNDS: usize = 9;

fn main() {
    let parts: [(&str, fn()); 3] = [("portfolio", portfolio_stacks), ("bab", bab), ("lns", lns)];
    let (flags, chosen): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if flags.iter().any(|flag| flag == "--bench") {
        for (_, run) in parts.iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|it| it == name)) {
            run();
        }
    }
}

/// Times each rival, checks that all give the same answer, and prints each time in proportion to the first.
fn race<Rival>(rivals: &[(&str, Rival)], run: impl Fn(&Rival) -> String) {
    let mut best = vec![Duration::MAX; rivals.len()];
    let mut agreed = None;
    for _ in 0..ROUNDS {
        for ((name, rival), best) in rivals.iter().zip(&mut best) {
            let started = Instant::now();
            let answer = run(rival);
            *best = started.elapsed().min(*best);
            assert_eq!(&answer, agreed.get_or_insert_with(|| answer.clone()), "{name} gives another answer");
        }
    }
    for ((name, _), time) in rivals.iter().zip(&best) {
        println!("  {name:<16} {:8.1} ms  {:.2}", time.as_secs_f64() * 1000.0, time.div_duration_f64(best[0]));
    }
}

/// The standard output of `clpzinc solve` on one of the models here, with `items` added to it.
fn solve(model: &str, items: &str, flags: &[&str]) -> String {
    let model = format!("{}/benches/models/{model}", env!("CARGO_MANIFEST_DIR"));
    let mut command = Command::new(env!("CARGO_BIN_EXE_clpzinc"));
    command.args(["solve", &model, "-"]).args(flags).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("clpzinc starts");
    child.stdin.take().expect("a pipe").write_all(items.as_bytes()).expect("clpzinc reads its input");
    let output = child.wait_with_output().expect("clpzinc ends");
    assert!(output.status.success(), "clpzinc failed on {items}");
    String::from_utf8(output.stdout).expect("the output is text")
}

/// Nothing is propagated or printed, so the combinators' share of the time is as large as it can be.
fn portfolio_stacks() {
    println!("All values of 7 free variables of 7 values, inside a stack of portfolios");
    race(&[("bare", 0), ("10 portfolios", 10), ("20 portfolios", 20)], |&height| {
        let mut solver = Solver::new();
        let variables = [(); 7].map(|()| solver.new_variable(0, 6));
        let bare = label(variables, VariableOrder::Input, ValueOrder::Min);
        let stack = (0..height).fold(bare, |inner, _| portfolio([inner, prune()]));
        let mut search = Search::new(&mut solver, stack, Options::default()).expect("the strategy has a meaning");
        while search.next_solution().expect("the search has no fault").is_some() {}
        format!("{:?}", search.statistics())
    });
}

fn bab() {
    println!("The shortest Golomb ruler with 10 marks");
    let search = "int_search(mark, input_order, indomain_min, complete)";
    let rivals =
        [("solve minimize", format!("solve :: {search} minimize span;")), ("bab", format!(":- bab(span, {search})."))];
    race(&rivals, |items| solve("golomb.mzn", items, &["-D", "n=10"]));
}

fn lns() {
    println!("The cost of a quadratic assignment of 25 after 10 s");
    let search = "int_search(plot, input_order, indomain_min, complete)";
    let report = |name: &str, items: &str, seed: u64| {
        let output = solve("assignment.mzn", items, &["-D", "n=25", "-t", "10000", "-r", &seed.to_string()]);
        println!("  {name:<16} {}", output.lines().rfind(|line| line.parse::<i64>().is_ok()).unwrap_or("none"));
    };
    report("solve minimize", &format!("solve :: {search} minimize cost;"), 0);
    for seed in 1..=5 {
        report(&format!("lns, seed {seed}"), &format!(":- lns(cost, plot, 75, 100, 1000000, {search})."), seed);
    }
}
