//! One error or warning, built up by a chain of calls.

use super::source::{SourceMap, Span};

/// The result of any stage that can find a fault in its input.
pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// Whether a diagnostic stops the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// The kinds of error that MiniZinc tells apart, for the programs that read its messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text cannot be parsed.
    Syntax,
    /// JSON data cannot be read.
    Json,
    /// An included file is not found.
    Include,
    /// A file comes to include itself.
    CyclicInclude,
    /// A name is unknown, a type does not fit, or a parameter has no value.
    Type,
    /// Evaluating the model or the goal went wrong.
    Evaluation,
    /// A value that is needed is undefined, as after a division by zero.
    Undefined,
    /// A call of `assert` failed.
    Assertion,
    /// Of the warning that says where a model fails. That is an answer, so `-Werror` lets it pass.
    Refutation,
}

impl ErrorKind {
    /// What MiniZinc calls it.
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::Syntax => "syntax error",
            ErrorKind::Json => "JSON parsing error",
            ErrorKind::Include => "include error",
            ErrorKind::CyclicInclude => "cyclic include error",
            ErrorKind::Type => "type error",
            ErrorKind::Evaluation => "evaluation error",
            ErrorKind::Undefined => "result of evaluation is undefined",
            ErrorKind::Assertion => "assertion failed",
            ErrorKind::Refutation => "model inconsistency",
        }
    }
}

/// A message about a place in the input. It is one pointer wide, so that a `Result` stays small.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) Box<Details>);

#[derive(Clone, Debug)]
pub(super) struct Details {
    pub severity: Severity,
    pub kind: Option<ErrorKind>,
    /// Whether it says why there is no solution.
    pub refutes: bool,
    pub span: Span,
    pub message: String,
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
    /// Innermost first.
    pub calls: Vec<(Span, String)>,
    /// How many calls were left out of the middle of a long chain.
    pub omitted_calls: usize,
    pub others: Vec<Diagnostic>,
}

/// A long chain of calls keeps this many at each of its ends.
pub(super) const CALLS_AT_EACH_END: usize = 5;

impl Diagnostic {
    /// An error at `span`, which may be [`Span::NONE`]. Messages start in lower case and have no full stop.
    #[cold]
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, span, message.into())
    }

    #[cold]
    pub fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, span, message.into())
    }

    /// A warning that there is no solution, because of `cause`.
    #[cold]
    pub fn no_solution(span: Span, cause: &str) -> Diagnostic {
        let mut warning = Diagnostic::warning(span, format!("{cause}, so there is no solution"));
        warning.0.refutes = true;
        warning
    }

    fn new(severity: Severity, span: Span, message: String) -> Diagnostic {
        Diagnostic(Box::new(Details {
            severity,
            kind: None,
            refutes: false,
            span,
            message,
            labels: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            calls: Vec::new(),
            omitted_calls: 0,
            others: Vec::new(),
        }))
    }

    /// Writes `text` beside a place, which may be the diagnostic's own.
    #[must_use]
    pub fn with_label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.0.labels.push((span, text.into()));
        self
    }

    /// Puts `text` before the message.
    #[must_use]
    pub fn with_prefix(mut self, text: &str) -> Diagnostic {
        self.0.message.insert_str(0, text);
        self
    }

    /// Adds a fact that explains the fault.
    #[must_use]
    pub fn with_note(mut self, text: impl Into<String>) -> Diagnostic {
        self.0.notes.push(text.into());
        self
    }

    /// Adds a way to mend the fault.
    #[must_use]
    pub fn with_help(mut self, text: impl Into<String>) -> Diagnostic {
        self.0.help.push(text.into());
        self
    }

    /// Adds the help, if there is any; made for [`did_you_mean`](super::suggest::did_you_mean).
    #[must_use]
    pub fn with_optional_help(mut self, text: Option<String>) -> Diagnostic {
        self.0.help.extend(text);
        self
    }

    /// Records that the fault arose inside the call of `callee` at `span`. Add the innermost call first.
    #[must_use]
    pub fn in_call(mut self, span: Span, callee: impl Into<String>) -> Diagnostic {
        if self.0.calls.len() == 2 * CALLS_AT_EACH_END {
            self.0.calls.remove(CALLS_AT_EACH_END);
            self.0.omitted_calls += 1;
        }
        self.0.calls.push((span, callee.into()));
        self
    }

    /// Gives a place to a diagnostic that has none.
    #[must_use]
    pub fn or_at(mut self, span: Span) -> Diagnostic {
        if self.0.span.is_none() {
            self.0.span = span;
        }
        self
    }

    /// Gives a kind to an error that has none.
    #[must_use]
    pub fn or_kind(mut self, kind: ErrorKind) -> Diagnostic {
        self.0.kind.get_or_insert(kind);
        self
    }

    /// Shows `others` after this one.
    #[must_use]
    pub fn with_others(mut self, others: impl IntoIterator<Item = Diagnostic>) -> Diagnostic {
        self.0.others.extend(others);
        self
    }

    /// Whether this is its own place, or that of one of its labels.
    pub fn points_at(&self, span: Span) -> bool {
        self.0.span == span || self.0.labels.iter().any(|(place, _)| *place == span)
    }

    /// Fails with all of `errors` as one diagnostic that shows each in turn, unless there are none.
    pub fn all(errors: impl IntoIterator<Item = Diagnostic>) -> Result<()> {
        let mut errors = errors.into_iter();
        errors.next().map_or(Ok(()), |first| Err(first.with_others(errors)))
    }

    /// The diagnostic's own place, or if that is in the library, the innermost call in a file of the user's.
    pub fn user_span(&self, sources: &SourceMap) -> Span {
        let mut spans = [self.0.span].into_iter().chain(self.0.calls.iter().map(|&(span, _)| span));
        spans.find(|&span| sources.is_users(span)).unwrap_or(self.0.span)
    }

    #[must_use]
    pub fn into_warning(mut self) -> Diagnostic {
        self.0.severity = Severity::Warning;
        self
    }

    /// This one, and then each of those that it would show after itself.
    pub fn into_each(mut self) -> Vec<Diagnostic> {
        let others = std::mem::take(&mut self.0.others);
        [self].into_iter().chain(others.into_iter().flat_map(Diagnostic::into_each)).collect()
    }

    /// Its labels, and then the calls that led to it.
    pub fn related(&self) -> impl Iterator<Item = (Span, String)> {
        let calls = self.0.calls.iter().map(|(span, callee)| (*span, format!("in {callee}")));
        self.0.labels.iter().cloned().chain(calls)
    }

    /// A line for each note and each help.
    pub fn advice(&self) -> impl Iterator<Item = String> {
        let notes = self.0.notes.iter().map(|note| format!("note: {note}"));
        notes.chain(self.0.help.iter().map(|help| format!("help: {help}")))
    }

    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    pub fn kind(&self) -> Option<ErrorKind> {
        self.0.kind
    }

    pub fn refutes(&self) -> bool {
        self.0.refutes
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }
}
