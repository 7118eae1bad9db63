//! MiniZinc's functions where an argument depends on the search, as operations of the search's machine.

use clpzinc_solver_core::search::program::{Function, Op, Read};
use clpzinc_solver_core::search::{BinaryOperator, UnaryOperator};

use super::sequences::listed;
use crate::horn::machine::{Evaluation, Machine};
use crate::horn::terms::functions::operations_named;
use crate::horn::terms::{Functor, Sort, Term};
use crate::syntax::ast::{BinaryOp, Name};

/// Whether the function takes a list and gives one value, so that a comprehension in it needs no list.
pub fn is_fold(name: &str) -> bool {
    matches!(name, "sum" | "product" | "min" | "max" | "forall" | "exists" | "count" | "length" | "arg_min" | "arg_max")
}

/// That of the members, if it is a list.
fn member_sort(list: &Term) -> Option<Sort> {
    match list.as_comprehension() {
        Some((body, _)) => Some(body.traits().sort),
        None if !list.is_list() => None,
        None => Some(list.members().map(|it| it.traits().sort).reduce(common_sort).unwrap_or(Sort::Int)),
    }
}

/// Whether it reads what has no portable form.
fn needs_kernel(term: &Term) -> bool {
    term.has_run_time_part(&mut |part| {
        let functor = part.as_compound().map(|it| it.functor);
        matches!(
            functor,
            Some(Functor::Stored(_) | Functor::Run(Op::Read(Read::Weight | Read::Degree | Read::Solution)))
        )
    })
}

pub fn common_sort(left: Sort, right: Sort) -> Sort {
    match (left, right) {
        _ if left == right => left,
        _ if left.is_integral() && right.is_integral() => Sort::Int,
        _ if left.is_number() && right.is_number() => Sort::Float,
        _ => Sort::Other,
    }
}

impl Machine<'_> {
    /// `None` if the machine has no such operation for these evaluated arguments.
    pub fn run_time_function(&mut self, name: Name, arguments: &[Term]) -> Evaluation<Option<Term>> {
        let sorts: Vec<Sort> = arguments.iter().map(|it| it.traits().sort).collect();
        let has_variable = arguments.iter().any(|it| it.traits().has_variable);
        let run = |op, sort| Ok(Some(Term::run(op, sort, arguments.iter().cloned())));
        match (name.as_str(), arguments, &sorts[..]) {
            ("bool2int" | "enum2int", _, [Sort::Int | Sort::Bool]) | ("to_enum", _, [_, Sort::Int])
                if !has_variable || name == "bool2int" =>
            {
                return Ok(Some(Term::evaluated(Functor::Named(name), Sort::Int, arguments.iter().cloned())));
            }
            ("log", [base, number], _) if !has_variable => {
                let logarithm = |it: &Term| Term::run(Op::Function(Function::Ln), Sort::Float, [it.clone()]);
                return Ok(Some(Term::evaluated(
                    Functor::Binary(BinaryOp::Divide),
                    Sort::Float,
                    [number, base].map(logarithm),
                )));
            }
            ("card", _, [Sort::Set]) if !has_variable => return run(Op::Card, Sort::Int),
            ("min" | "max", [set], [Sort::Set]) if !has_variable => {
                let end = Term::run(if name == "min" { Op::Least } else { Op::Greatest }, Sort::Int, [set.clone()]);
                return Ok(Some(end.typed_as(&self.declared().ordinal(set))));
            }
            ("set2array", [set], [Sort::Set]) if !has_variable => {
                return self.whole_mapping(set, |source| source).map(Some);
            }
            (_, [set], [Sort::Set]) if !has_variable && is_fold(&name) => {
                return self.list_operation(name, &[Term::mapping(Term::item(), set.clone())]);
            }
            (_, _, [Sort::List | Sort::Sequence, ..]) => return self.list_operation(name, arguments),
            _ if has_variable || !sorts.iter().all(|sort| sort.is_number()) => return Ok(None),
            _ => {}
        }
        let own_sort = sorts.iter().copied().fold(Sort::Int, common_sort);
        for op in operations_named(&name, arguments.len()) {
            match op {
                Op::Unary(UnaryOperator::Abs) | Op::Binary(BinaryOperator::Power) => return run(op, own_sort),
                Op::Binary(_) => {
                    let ordinal = self.declared().ordinal(&arguments[0]);
                    return Ok(Some(Term::run(op, own_sort, arguments.iter().cloned()).typed_as(&ordinal)));
                }
                Op::Unary(_) | Op::Function(Function::Round) => return run(op, Sort::Int),
                Op::Function(_) => return run(op, Sort::Float),
                _ => {}
            }
        }
        Ok(None)
    }

    fn whole_mapping(&mut self, list: &Term, change: impl FnOnce(Term) -> Term) -> Evaluation<Term> {
        let (element, source) = self.mapping_of(list)?;
        Ok(Term::mapping(element, change(listed(source))))
    }

    fn list_operation(&mut self, name: Name, arguments: &[Term]) -> Evaluation<Option<Term>> {
        let (list, Some(sort)) = (&arguments[0], member_sort(&arguments[0])) else { return Ok(None) };
        let are_values = sort.is_number() && !list.traits().has_variable;
        let is_sequence = arguments.iter().any(|it| it.traits().sort == Sort::Sequence);
        let fold = |op, sort| Term::run(op, sort, [list.clone()]);
        let first_index = match list {
            Term::Array(array, 0) if let [indices] = &array.index_sets[..] => indices.members.bounds().0,
            _ => 1,
        };
        Ok(Some(match (name.as_str(), &arguments[1..]) {
            ("length", []) => Term::run(Op::Length, Sort::Int, [listed(self.mapping_of(list)?.1)]),
            ("index_set", []) if is_sequence => {
                let length = Term::run(Op::Length, Sort::Int, [listed(self.mapping_of(list)?.1)]);
                Term::binary(Term::Int(1), BinaryOp::Range, length)
            }
            ("array1d", []) if is_sequence => list.clone(),
            ("reverse", []) => self.whole_mapping(list, |source| Term::run(Op::Reverse, Sort::Sequence, [source]))?,
            ("sum" | "count", []) if sort.is_number() => fold(Op::Sum, common_sort(sort, Sort::Int)),
            ("count", [wanted]) if is_sequence => {
                let (element, source) = self.mapping_of(list)?;
                Term::run(
                    Op::Sum,
                    Sort::Int,
                    [Term::mapping(Term::binary(element, BinaryOp::Equal, wanted.clone()), source)],
                )
            }
            ("forall", []) if sort == Sort::Bool => fold(Op::All, sort),
            ("exists", []) if sort == Sort::Bool => fold(Op::Any, sort),
            ("product", []) if are_values => fold(Op::Product, common_sort(sort, Sort::Int)),
            ("min" | "max", []) if are_values => {
                let sample = list.as_comprehension().map(|it| it.0.clone()).or_else(|| list.members().next());
                let ordinal = self.declared().ordinal(&sample.unwrap_or(Term::Int(0)));
                fold(if name == "min" { Op::Least } else { Op::Greatest }, sort).typed_as(&ordinal)
            }
            ("arg_min" | "arg_max", []) if are_values && (is_sequence || !self.is_portable || needs_kernel(list)) => {
                fold(if name == "arg_min" { Op::ArgMin } else { Op::ArgMax }, Sort::Int).plus(first_index - 1)
            }
            // A list of known length must stay one that MiniZinc knows.
            _ if self.context.unfolds && !is_sequence => return Ok(None),
            ("array2set", []) if are_values => fold(Op::SetOf, Sort::Set),
            ("sort", []) if are_values => {
                let (element, source) = self.mapping_of(list)?;
                let source = self.once(listed(source))?;
                let keys = Term::mapping(element.clone(), source.clone());
                Term::mapping(element, Term::run(Op::SortBy, Sort::Sequence, [source, keys]))
            }
            ("sort_by", [keys]) if member_sort(keys).is_some_and(Sort::is_number) && !keys.traits().has_variable => {
                self.whole_mapping(list, |source| Term::run(Op::SortBy, Sort::Sequence, [source, keys.clone()]))?
            }
            _ => return Ok(None),
        }))
    }

    /// A list of integers that is to be used twice.
    fn once(&mut self, source: Term) -> Evaluation<Term> {
        Ok(if source.traits().has_read && !self.is_deferring { self.register(&source)? } else { source })
    }
}
