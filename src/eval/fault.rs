//! The two ways in which an evaluation ends without a value.

use crate::diagnostics::{Diagnostic, ErrorKind, Span};

#[derive(Debug)]
pub enum Fault {
    /// A partial function was used outside its domain, which makes the nearest Boolean expression false.
    Undefined(Diagnostic),
    /// A mistake in the model.
    Error(Diagnostic),
}

pub type Evaluated<T> = Result<T, Fault>;

impl Fault {
    /// The caller gives the fault its place, with [`Fault::or_at`].
    #[cold]
    pub fn undefined(message: impl Into<String>) -> Fault {
        Fault::Undefined(Diagnostic::error(Span::NONE, message).or_kind(ErrorKind::Undefined))
    }

    /// The caller gives the fault its place, with [`Fault::or_at`].
    #[cold]
    pub fn error(message: impl Into<String>) -> Fault {
        Fault::Error(Diagnostic::error(Span::NONE, message))
    }

    pub fn map(self, change: impl FnOnce(Diagnostic) -> Diagnostic) -> Fault {
        match self {
            Fault::Undefined(diagnostic) => Fault::Undefined(change(diagnostic)),
            Fault::Error(diagnostic) => Fault::Error(change(diagnostic)),
        }
    }

    #[cold]
    pub fn or_at(self, span: Span) -> Fault {
        self.map(|diagnostic| diagnostic.or_at(span))
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Fault {
        Fault::Error(diagnostic)
    }
}

impl From<Fault> for Diagnostic {
    fn from(fault: Fault) -> Diagnostic {
        let (Fault::Undefined(diagnostic) | Fault::Error(diagnostic)) = fault;
        diagnostic
    }
}
