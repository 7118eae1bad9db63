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
