//! Who called whom, for messages.

use crate::diagnostics::Span;
use crate::horn::clauses::PredicateId;

#[derive(Clone, Copy, Debug)]
pub struct CallId(u32);

/// Where a goal comes from.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub call: Option<CallId>,
    /// The nearest goal that the user wrote.
    pub site: Span,
    /// It runs under `quietly/1`.
    pub is_quiet: bool,
}

pub struct Call {
    pub predicate: PredicateId,
    pub span: Span,
    caller: Option<CallId>,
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
    pub fn enter(&mut self, predicate: PredicateId, span: Span, caller: Option<CallId>) -> Option<CallId> {
        self.counts[predicate.0 as usize] += 1;
        if self.chain(caller).next().is_some_and(|call| call.predicate == predicate) {
            return caller;
        }
        self.calls.push(Call { predicate, span, caller });
        Some(CallId(self.calls.len() as u32 - 1))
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
