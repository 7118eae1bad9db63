//! The ways to say why an inference holds. None of them does any work unless the solver is learning.

use super::explanation::Explanation;
use crate::variables::Atom;

/// Why an inference follows from a propagator's constraint. It is one of:
///
/// - an [`Atom`] or an array of atoms, all true;
/// - [`because`] with a closure that lists such atoms;
/// - [`Deferred`], to list them only if conflict analysis asks;
/// - [`WholeScope`], which is always right and seldom useful to learning.
pub trait Reason: sealed::Stated {}

impl<T: sealed::Stated> Reason for T {}

pub(crate) mod sealed {
    use super::Explanation;

    pub enum Form {
        Listed,
        Deferred(u32),
        WholeScope,
    }

    pub trait Stated {
        fn state(self, explanation: &mut Explanation<'_>) -> Form;
    }
}

use sealed::{Form, Stated};

/// The reason that [`Propagator::explain`](crate::Propagator::explain) gives when it is handed this word.
#[derive(Clone, Copy, Debug)]
pub struct Deferred(pub u32);

/// The reason made of the domains of all the variables that the propagator subscribes to.
#[derive(Clone, Copy, Debug)]
pub struct WholeScope;

struct Because<F>(F);

/// The reason made of the atoms that `list` adds. It runs at once if the solver is learning, and otherwise never.
#[inline]
pub fn because(list: impl FnOnce(&mut Explanation<'_>)) -> impl Reason {
    Because(list)
}

impl<F: FnOnce(&mut Explanation<'_>)> Stated for Because<F> {
    #[inline]
    fn state(self, explanation: &mut Explanation<'_>) -> Form {
        (self.0)(explanation);
        Form::Listed
    }
}

impl Stated for Atom {
    #[inline]
    fn state(self, explanation: &mut Explanation<'_>) -> Form {
        [self].state(explanation)
    }
}

impl<const N: usize> Stated for [Atom; N] {
    #[inline]
    fn state(self, explanation: &mut Explanation<'_>) -> Form {
        self.into_iter().for_each(|atom| explanation.add(atom));
        Form::Listed
    }
}

impl Stated for Deferred {
    #[inline]
    fn state(self, _: &mut Explanation<'_>) -> Form {
        Form::Deferred(self.0)
    }
}

impl Stated for WholeScope {
    #[inline]
    fn state(self, _: &mut Explanation<'_>) -> Form {
        Form::WholeScope
    }
}
