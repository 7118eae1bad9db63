//! Products and powers that can pass the solver's range give the right answer, or an error at the expression.

use crate::support::{Folder, Run};

fn solve(model: &str, flags: &[&str]) -> Run {
    Folder::with(&[("model.mzn", model)]).clpzinc(&[&["solve", "model.mzn"], flags].concat())
}

#[test]
fn a_result_that_is_only_compared_loses_no_solution() {
    let around = "var {-5000000000, -3, 3, 5000000000}: a; output [show(a)];";
    for (constraint, expected) in [
        ("a * a > 10", &["-5000000000", "5000000000"][..]),
        ("a = 5000000000 \\/ a * a = 9", &["-3", "3", "5000000000"]),
        ("pow(a, 3) < a", &["-3", "-5000000000"]),
        ("a * a * a * a != 81 /\\ abs(a * a * a) >= a", &["-5000000000", "5000000000"]),
        ("min(a * a, 100) + a > 0", &["-3", "3", "5000000000"]),
        ("pow(2, a) > 8", &["5000000000"]),
    ] {
        let run = solve(&format!("{around} constraint {constraint};"), &["-a"]);
        assert_eq!(run.sorted_solutions(), expected, "{constraint}");
        assert!(run.out.ends_with("==========\n") && run.err.is_empty(), "{constraint}: {}", run.err);
    }
}

#[test]
fn the_first_solution_is_that_of_the_search() {
    let model = "array[1..30] of var 1..9: x; constraint product(x) >= 7;
                 solve :: int_search(x, input_order, indomain_max) satisfy; output [show(min(x))];";
    assert_eq!(solve(model, &[]).solutions(), ["9"]);
}

#[test]
fn a_result_whose_value_is_needed_is_refused_at_its_place() {
    for constraint in ["(a * a) mod 10 = 0", "a * a = b * b", "a * a - b * a >= 0", "y = a * a"] {
        let model = format!(
            "var {{3, 5000000000}}: a; var {{4, 5000000000}}: b; var int: y;\nconstraint y >= 0 /\\ (y = 0 \\/ y > 9) /\\\n{constraint};"
        );
        let run = solve(&format!("{model} solve maximize a;"), &[]);
        assert!(run.err.contains("overflow") && run.err.contains("model.mzn:3"), "{constraint}: {}", run.err);
        assert!(!run.out.contains("====="), "{constraint}: {}", run.out);
    }
}

#[test]
fn unbounded_factors_are_no_fault_where_the_constraints_bound_the_product() {
    let run = solve("var int: x; var int: y; constraint x * x + y * y = 25 /\\ 0 < x /\\ x < y;", &["-a"]);
    assert_eq!(run.answer(), "x = 3;\ny = 4;\n----------\n==========\n");
}
