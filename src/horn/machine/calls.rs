//! Who called whom: for messages, and to notice a recursion that depends on the search.

use std::rc::Rc;

use super::lessons::CallSite;
use crate::diagnostics::Span;
use crate::horn::clauses::PredicateId;
use crate::horn::terms::{Arguments, Bindings, Sort, Term};

/// How many calls up a predicate is looked for.
const LONGEST_CYCLE: usize = 32;
/// A recursion this deep, with run-time steps at each level, is taken to need the search to end it.
const DEEPEST_UNFOLDING: u32 = 1000;
/// One alone may be a mere nest, as of one `maplist` in another.
const TESTED_LEVELS: u32 = 2;
const LONGEST_COMPARISON: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct CallId(u32);

/// Where a goal comes from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Context {
    pub call: Option<CallId>,
    /// The nearest goal that the user wrote.
    pub site: Span,
    /// It runs under `quietly/1`.
    pub is_quiet: bool,
    /// See [`Node::keeps_first`](crate::horn::Node::keeps_first).
    pub keeps_first: bool,
    /// How many `trusted/1` it runs under.
    pub trust: u8,
    /// Its tree is wanted in full, so loops and residual calls are a last resort.
    pub unfolds: bool,
    /// Its depth or its discrepancies are limited, so a part of its tree may be left out while a later part is not.
    pub is_thinned: bool,
}

pub struct Call {
    pub predicate: PredicateId,
    pub span: Span,
    site: Span,
    caller: Option<CallId>,
    recursion: Option<Box<Recursion>>,
}

impl Call {
    pub fn is_written_by_user(&self) -> bool {
        self.span == self.site
    }
}

/// How far the evaluation has got. Forks and run-time steps are counted from its start.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub forks: u32,
    pub run_time_steps: u32,
    /// The latest fork on the path that is open, and in which a test was left to the search.
    pub tested_fork: u32,
}

/// Of a call, and of those of its predicate that it is within.
pub struct Recursion {
    pub outermost: CallSite,
    at: Progress,
    arguments: Arguments,
    pub depth: u32,
    /// The levels with run-time steps, at which no list got shorter.
    active_levels: u32,
    tested_levels: u32,
    /// Its arguments look like those of the call that it is within, so unfolding it would never end.
    pub is_repeated: bool,
    /// The depth at which it is cut off.
    pub deepest: u32,
}

impl Recursion {
    /// Whether it would not end by itself or, if it is not meant to be unfolded, whether tests steer it.
    pub fn needs_search(&self, unfolds: bool) -> bool {
        self.is_repeated || self.active_levels >= DEEPEST_UNFOLDING || (!unfolds && self.tested_levels >= TESTED_LEVELS)
    }
}

pub struct Calls {
    calls: Vec<Call>,
    counts: Vec<u64>,
}

impl Calls {
    pub fn new(predicates: usize) -> Calls {
        Calls { calls: Vec::new(), counts: vec![0; predicates] }
    }

    /// A predicate that calls itself stays one call in the chain.
    pub fn enter(&mut self, site: CallSite, caller: Option<CallId>, recursion: Option<Recursion>) -> Option<CallId> {
        let (predicate, span, site) = site;
        self.counts[predicate.0 as usize] += 1;
        let call = match self.chain(caller).next().filter(|call| call.predicate == predicate) {
            Some(_) if recursion.is_none() => return caller,
            Some(same) => Call { recursion: recursion.map(Box::new), ..*same },
            None => Call { predicate, span, site, caller, recursion: recursion.map(Box::new) },
        };
        self.calls.push(call);
        Some(CallId(self.calls.len() as u32 - 1))
    }

    /// That of a call which starts afresh.
    pub fn outermost(site: CallSite, arguments: &[Term], at: Progress) -> Recursion {
        Recursion {
            outermost: site,
            at,
            arguments: arguments.into(),
            depth: 0,
            active_levels: 0,
            tested_levels: 0,
            is_repeated: false,
            deepest: u32::MAX,
        }
    }

    /// That of a call from `caller`. The chain of calls is followed no further than to `boundary`.
    pub fn recursion(
        &self,
        site: CallSite,
        [caller, boundary]: [Option<CallId>; 2],
        arguments: &[Term],
        at: Progress,
        bindings: &Bindings,
    ) -> Recursion {
        let own = Calls::outermost(site, arguments, at);
        let ids = std::iter::successors(caller, |id| self.calls[id.0 as usize].caller).take(LONGEST_CYCLE);
        let mut calls = ids.take_while(|id| boundary.is_none_or(|it| id.0 > it.0)).map(|id| &self.calls[id.0 as usize]);
        let Some(outer) = calls.find(|call| call.predicate == site.0) else { return own };
        let Some(before) = &outer.recursion else {
            let tested_levels = u32::from(at.tested_fork > 0);
            return Recursion { outermost: (site.0, outer.span, outer.site), depth: 1, tested_levels, ..own };
        };
        let pairs = || before.arguments.iter().zip(arguments);
        let is_active = at.run_time_steps > before.at.run_time_steps;
        Recursion {
            outermost: before.outermost,
            depth: before.depth + 1,
            active_levels: before.active_levels + u32::from(is_active && !pairs().any(|(old, new)| is_tail(new, old))),
            tested_levels: before.tested_levels + u32::from(at.tested_fork > before.at.forks),
            is_repeated: is_active && pairs().all(|(old, new)| look_alike(old, new, bindings)),
            deepest: before.deepest,
            ..own
        }
    }

    /// Innermost first.
    pub fn chain(&self, innermost: Option<CallId>) -> impl Iterator<Item = &Call> {
        let find = |id: Option<CallId>| id.map(|CallId(index)| &self.calls[index as usize]);
        std::iter::successors(find(innermost), move |call| find(call.caller))
    }

    /// How often each predicate was called.
    pub fn counts(&self) -> impl Iterator<Item = (PredicateId, u64)> {
        (0..).map(PredicateId).zip(self.counts.iter().copied())
    }
}

/// Whether nothing that is known at compile time tells two arguments apart.
fn look_alike(old: &Term, new: &Term, bindings: &Bindings) -> bool {
    let [own, other] = [old, new].map(|it| bindings.follow(it).traits());
    let are_unknown = own.sort == Sort::Sequence || (own.is_run_time_value() && other.is_run_time_value());
    (are_unknown && own.sort == other.sort && own.sort != Sort::List)
        || bindings.are_identical(old, new, LONGEST_COMPARISON) == Some(true)
}

fn is_tail(tail: &Term, list: &Term) -> bool {
    match (tail, list, list.as_compound().map(|cell| &cell.arguments[..])) {
        (Term::Array(own, skipped), Term::Array(other, fewer), _) => Rc::ptr_eq(own, other) && skipped > fewer,
        (Term::Compound(own), _, Some([_, Term::Compound(rest)])) => list.is_list() && Rc::ptr_eq(own, rest),
        _ => false,
    }
}
