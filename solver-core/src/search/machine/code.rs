//! The forms of compiled code that all sorts use, and how values are kept in words.

use std::rc::Rc;

use crate::View;
use crate::search::machine::compiler::Code;
use crate::search::number::Number;
use crate::search::protocol::Node;

/// Code that gives an integer. The commonest kinds need no call.
pub(crate) enum Word {
    Constant(i64),
    Register(u32),
    Size(ViewCode),
    Code(Code<i64>),
}

impl Word {
    pub fn code(code: impl Fn(&mut Node) -> Option<i64> + 'static) -> Word {
        Word::Code(Box::new(code))
    }

    #[inline(always)]
    pub fn get(&self, node: &mut Node) -> Option<i64> {
        match self {
            Word::Constant(value) => Some(*value),
            Word::Register(number) => Some(node.registers.words[*number as usize]),
            Word::Size(view) => view.get(node).map(|view| node.solver.size(view) as i64),
            Word::Code(code) => code(node),
        }
    }

    /// For the result of [`Compiler::condition`], which is never merely undefined.
    #[inline(always)]
    pub fn holds(&self, node: &mut Node) -> Option<bool> {
        self.get(node).map(|value| value != 0)
    }
}

/// What is undefined becomes false, unless that is an error.
#[inline(always)]
pub(super) fn absorbed(truth: Option<bool>, is_strict: bool, node: &Node) -> Option<i64> {
    truth.map(i64::from).or_else(|| (!is_strict && node.halt.is_none()).then_some(0))
}

/// The member of a list with this index.
#[inline(always)]
pub(super) fn entry<T>(members: &[T], first: i64, index: i64) -> Option<&T> {
    members.get(usize::try_from(index.checked_sub(first)?).ok()?)
}

/// Code that gives a variable.
pub(crate) enum ViewCode {
    Fixed(View),
    /// The register `index` holds an index into the table.
    Picked {
        first: i64,
        views: Rc<[View]>,
        index: u32,
    },
    Code(Code<View>),
}

impl ViewCode {
    #[inline(always)]
    pub fn get(&self, node: &mut Node) -> Option<View> {
        match self {
            ViewCode::Fixed(view) => Some(*view),
            ViewCode::Picked { first, views, index } => {
                entry(views, *first, node.registers.words[*index as usize]).copied()
            }
            ViewCode::Code(code) => code(node),
        }
    }
}

pub(crate) fn ranges(set: &[i64]) -> &[[i64; 2]] {
    set.as_chunks().0
}

pub(super) fn from_bits(word: i64) -> Number {
    Number::Float(f64::from_bits(word.cast_unsigned()))
}

pub(super) fn to_bits(number: Number) -> i64 {
    number.to_float().to_bits().cast_signed()
}
