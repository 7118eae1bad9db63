//! Other names for the parameters of some library functions, which programs may still use.

use crate::syntax::ast::{Call, Expr};

/// Each line has a function, and then its parameters in order.
const FORMER_NAMES: &str = include_str!("former_names.txt");

/// The call with all its arguments in order, if it names them by a line of the table.
pub(super) fn by_former_names(call: &Call) -> Option<Call> {
    let named = |label: &str| call.named_arguments.iter().find(|it| it.0.as_str() == label).map(|it| it.1.clone());
    FORMER_NAMES.lines().find_map(|line| {
        let parameters = line.strip_prefix(call.name.as_str())?.strip_prefix(' ')?.split(' ');
        let rest: Vec<Expr> = parameters.skip(call.arguments.len()).map(named).collect::<Option<_>>()?;
        (rest.len() == call.named_arguments.len()).then(|| Call {
            name: call.name,
            arguments: call.arguments.iter().cloned().chain(rest).collect(),
            named_arguments: Vec::new(),
        })
    })
}
