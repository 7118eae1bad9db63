//! Makes the sets of a long array of data. Their members are all integers, or all names.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{
    Comprehension, Constants, Declaration, Expr, ExprKind, Generator, Inst, Let, LetItem, Name, TypeInst, TypeKind,
};
use crate::diagnostics::Span;
use crate::int_set::IntSet;

/// Enough for the sets that are short to write, each of which would take many times the room of its text.
const MOST_SHARED_SETS: usize = 1 << 16;

/// Local names that hide none of a model's.
const MEMBERS: &str = "clpzinc_members";
const POSITIONS: &str = "clpzinc_positions";
const POSITION: &str = "clpzinc_position";

#[derive(Default)]
pub struct SetPool {
    shared: FxHashSet<Rc<IntSet>>,
    has_integers: bool,
    /// If there are any, the sets hold positions from 1 in this list. Each has the place where it first came.
    pub names: Vec<(Name, Span)>,
    positions: FxHashMap<Name, i64>,
}

impl SetPool {
    /// Gives nothing if the sets hold names.
    pub fn integer(&mut self, value: i64) -> Option<i64> {
        self.has_integers = self.names.is_empty();
        self.has_integers.then_some(value)
    }

    /// The number that stands for a name, unless the sets hold integers.
    pub fn name(&mut self, name: Name, span: Span) -> Option<i64> {
        let add = || {
            self.names.push((name, span));
            self.names.len() as i64
        };
        if self.has_integers { None } else { Some(*self.positions.entry(name).or_insert_with(add)) }
    }

    /// Equal sets share their room.
    pub fn union_of(&mut self, ranges: impl IntoIterator<Item = (i64, i64)>) -> Rc<IntSet> {
        let set = IntSet::from_ranges(ranges);
        if let Some(known) = self.shared.get(&set) {
            return known.clone();
        }
        let set = Rc::new(set.shrunk());
        if self.shared.len() < MOST_SHARED_SETS {
            self.shared.insert(set.clone());
        }
        set
    }
}

/// The array of `constants`. If its sets hold positions in `names`, that is
/// `let { any: members = names } in [{members[p] | p in positions} | positions in constants]`.
pub fn constant_array(constants: Rc<Constants>, names: &[(Name, Span)], span: Span) -> Expr {
    let array = Expr::new(ExprKind::Constants(constants), span);
    if names.is_empty() {
        return array;
    }
    let local = |name: &str| Expr::identifier(name, span);
    let over = |body, name: &str, source, is_set| {
        let generator = Generator { names: vec![name.into()], is_assignment: false, source, condition: None };
        let comprehension = Comprehension { is_set, index: None, body, generators: vec![generator] };
        Expr::new(ExprKind::Comprehension(Rc::new(comprehension)), span)
    };
    let set = over(Expr::access(local(MEMBERS), vec![local(POSITION)], span), POSITION, local(POSITIONS), true);
    let members = Declaration {
        type_inst: TypeInst::new(Inst::Any, TypeKind::Inferred, span),
        name: MEMBERS.into(),
        annotations: Vec::new(),
        value: Some(Expr::array(names.iter().map(|&(name, span)| Expr::identifier(name, span)), span)),
        span,
    };
    let block = Let { items: vec![LetItem::Declaration(Rc::new(members))], body: over(set, POSITIONS, array, false) };
    Expr::new(ExprKind::Let(Rc::new(block)), span)
}
