//! What one evaluation of a goal finds out for the next.
//!
//! That a recursion must be left to the search shows only some way into it, and that a number must be known at compile
//! time only after it has been put into a register. So the goal is evaluated again until nothing new is learnt. No
//! lesson is taken back, and there are only so many, so this ends.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::Span;
use crate::horn::clauses::PredicateId;
use crate::syntax::ast::Name;

/// A call of a predicate: where it is written, and the user's goal that led to it.
pub type CallSite = (PredicateId, Span, Span);

/// A place where terms are generalised.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    Predicate(PredicateId),
    Choice(Span),
}

/// What becomes of the recursions of a predicate.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Treatment {
    /// A procedure, whose parameters are whatever differs from call to call.
    #[default]
    General,
    /// A procedure for each list of arguments, as far as those are known at compile time.
    Specific,
    Unfolded,
    /// Unfolded to this depth at most. A deeper call succeeds at once.
    Cut(u32),
}

#[derive(Default)]
pub struct Lessons {
    residual: FxHashSet<CallSite>,
    treatments: FxHashMap<PredicateId, Treatment>,
    copying: FxHashSet<Span>,
    /// For each name under which lists are stored, their length if they all have the same.
    lengths: FxHashMap<Name, Option<usize>>,
    /// The rest of the goal is shared even where that takes the search's machine.
    pub shares_always: bool,
    /// All is unfolded that can be, however large that makes the tree.
    pub unfolds: bool,
    /// The evaluation under way has gone by something that is no longer so.
    pub is_outdated: bool,
}

impl Lessons {
    pub fn treatment(&self, predicate: PredicateId) -> Treatment {
        self.treatments.get(&predicate).copied().unwrap_or_default()
    }

    pub fn set_treatment(&mut self, predicate: PredicateId, treatment: Treatment) {
        self.treatments.insert(predicate, treatment);
    }

    pub fn may_be_residual(&self, predicate: PredicateId) -> bool {
        matches!(self.treatment(predicate), Treatment::General | Treatment::Specific)
    }

    pub fn is_residual(&self, site: CallSite) -> bool {
        self.residual.contains(&site) && self.may_be_residual(site.0)
    }

    /// Tells whether that is new.
    pub fn make_residual(&mut self, site: CallSite) -> bool {
        self.is_outdated |= self.residual.insert(site);
        self.is_outdated
    }

    pub fn may_share(&self, choice: Span) -> bool {
        !self.copying.contains(&choice)
    }

    /// Has less generalised at a site, and tells whether there was anything left to give up.
    pub fn retreat(&mut self, site: Site) -> bool {
        let predicate = match site {
            Site::Choice(span) => return self.copying.insert(span),
            Site::Predicate(predicate) => predicate,
        };
        let treatment = match self.treatment(predicate) {
            Treatment::General => Treatment::Specific,
            Treatment::Specific => Treatment::Unfolded,
            Treatment::Unfolded | Treatment::Cut(_) => return false,
        };
        self.set_treatment(predicate, treatment);
        true
    }

    /// Tells whether that is new.
    pub fn unfold_all(&mut self) -> bool {
        self.residual.clear();
        !std::mem::replace(&mut self.unfolds, true)
    }

    /// `None` if no list is stored under the name.
    pub fn stored_length(&self, name: Name) -> Option<Option<usize>> {
        self.lengths.get(&name).copied()
    }

    /// Tells whether that changes [`stored_length`](Self::stored_length).
    pub fn note_stored_list(&mut self, name: Name, length: Option<usize>) -> bool {
        let common = self.stored_length(name).map_or(length, |known| length.filter(|_| known == length));
        self.lengths.insert(name, common) != Some(common)
    }
}
