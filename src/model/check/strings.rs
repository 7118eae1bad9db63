//! The mends for a type error that has a string on one side.

use crate::model::types::{Kind, Type};
use crate::syntax::ast::BinaryOp;

const SHOW: &str = r#"`show(x)` makes a string of any value, and `"x = \(x)"` puts one into a string"#;

fn has_strings(ty: &Type) -> bool {
    ty.element().kind == Kind::String
}

/// For a value that should have had the type `expected`.
pub(super) fn conversion_mend(expected: &Type, found: &Type) -> Option<String> {
    let is_alike = expected.as_array().is_none() || found.as_array().is_some();
    (has_strings(expected) && !has_strings(found) && is_alike).then(|| SHOW.to_owned())
}

/// For an operator that does not apply to its operands.
pub(super) fn operator_mends(operator: BinaryOp, left: &Type, right: &Type) -> impl Iterator<Item = String> {
    let [left_has_strings, right_has_strings] = [left, right].map(has_strings);
    let joins = matches!(operator, BinaryOp::Add | BinaryOp::Concat) && (left_has_strings || right_has_strings);
    let mends = [
        (operator == BinaryOp::Add, "strings, and lists of them, are joined by `++`"),
        (left_has_strings != right_has_strings, SHOW),
        (
            left_has_strings == right_has_strings && left.as_array().is_some() != right.as_array().is_some(),
            "`[s]` makes a list of a string, and `concat(list)` a string of a list",
        ),
    ];
    mends.into_iter().filter(move |mend| joins && mend.0).map(|mend| mend.1.to_owned())
}
