//! Tells the terms that cannot have a type error. A model made of only those is printed without being checked again,
//! which would be a third of the time that it takes to compile.

use crate::horn::{Functor, Sort, Term};
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// Whether it is only arithmetic, comparisons and logic over integers and Booleans, or a plain search of such.
pub fn is_plainly_typed(term: &Term) -> bool {
    use BinaryOp::*;
    let is_number = |term: &Term| matches!(term.traits().sort, Sort::Int | Sort::Bool);
    let is_truth = |term: &Term| term.traits().sort == Sort::Bool;
    let mut pending: smallvec::SmallVec<[Term; 8]> = smallvec::smallvec![term.clone()];
    while let Some(term) = pending.pop() {
        let Some(compound) = term.as_compound().filter(|_| !term.is_single_variable()) else {
            if is_number(&term) {
                continue;
            }
            return false;
        };
        let arguments = &compound.arguments[..];
        let fits = match (compound.functor, arguments) {
            (Functor::Unary(UnaryOp::Not) | Functor::Binary(And | Or | Xor | Implies | ImpliedBy | Equivalent), _) => {
                arguments.iter().all(is_truth)
            }
            (Functor::Unary(_) | Functor::Binary(Add | Subtract | Multiply | Div | Mod), _) => true,
            (Functor::Binary(Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual), _) => true,
            (Functor::Named(name), [variables, how @ ..]) if name == "int_search" && variables.is_list() => {
                if !matches!(how.len(), 2 | 3) || how.iter().any(|it| it.traits().sort != Sort::Annotation) {
                    return false;
                }
                pending.extend(variables.members());
                continue;
            }
            _ => false,
        };
        if !fits || !arguments.iter().all(is_number) {
            return false;
        }
        pending.extend(arguments.iter().cloned());
    }
    true
}
