//! The globals over floats, at points where their values are exact.

use crate::globals::harness::solutions;

/// The whole points of a small grid for which `constraint` holds.
fn points(constraint: &str) -> Vec<String> {
    solutions(&format!(
        r#"include "globals.mzn"; var 0..5: x; var 0..4: y; constraint {constraint}; output ["\(x)\(y)"];"#
    ))
}

#[test]
fn a_piecewise_linear_function_joins_its_knots() {
    let call = "piecewise_linear(x, y, [0: 1.0, 3.0, 3.0, 4.0], [0: 0.0, 4.0, 3.0, 1.0])";
    assert_eq!(points(call), ["10", "22", "33", "34", "41"]);
    assert_eq!(points(&format!("x = 3 /\\ not {call}")), ["30", "31", "32"]);
}

#[test]
fn a_piecewise_linear_function_may_have_gaps() {
    let call = "piecewise_linear(x, y, [0.0, 3.0, 4.0], [1.0, 3.0, 5.0], [1.0, 4.0, 0.0], [2.0, 0.0, 0.0])";
    assert_eq!(points(call), ["01", "12", "34", "40", "50"]);
}

#[test]
fn a_neural_net_computes_its_outputs() {
    // Node 3 gets the first input less the second, and node 4 gets twice node 3 less 1.
    let output = |inputs: &str, kind: &str| {
        solutions(&format!(
            r#"include "globals.mzn"; var -9.0..9.0: y; output [show_float(0, 2, y)];
            constraint neural_net(
              {inputs}, [1, 2], [y], [4], [0.0, 0.0, 0.0, -1.0], [1.0, -1.0, 2.0], [1, 2, 3], [1, 1, 1, 3]{kind});"#
        ))
    };
    assert_eq!(output("[3.0, 1.0]", ""), ["3.00"]);
    assert_eq!(output("[1.0, 3.0]", ""), ["0.00"]);
    assert_eq!(output("[1.0, 3.0]", ", NT_LINEAR"), ["-5.00"]);
    assert_eq!(output("[3.0, 3.0]", ", NT_STEP"), ["1.00"]);
    assert_eq!(output("[3.0, 3.0]", ", NT_SOFTPLUS"), ["0.90"]);
}

#[test]
fn the_greatest_float_may_be_chosen_by_a_variable() {
    let model = r#"array[1..2] of var float: f; var bool: b; constraint f[1] = 1.5 /\ f[2] = 2.5;
        constraint max(i in 1..2 where b \/ i = 1)(f[i]) = 2.5; output [show(b)];"#;
    assert_eq!(solutions(model), ["true"]);
}
