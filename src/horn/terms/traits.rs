//! What is known about an evaluated term without looking inside it.

/// A variable or a register that the goal adds. They are numbered in the order of their making.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GeneratedId(pub u32);

impl GeneratedId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A call or a choice at which several terms gave way to one with registers in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SiteId(pub std::num::NonZeroU32);

/// As much of a MiniZinc type as the partial evaluator needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// An integer or a case of an enum.
    Int,
    Bool,
    Float,
    Set,
    /// An integer, a Boolean or a case of an enum that may be absent.
    Optional,
    Annotation,
    List,
    /// A list whose length only the search knows.
    Sequence,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Traits {
    pub sort: Sort,
    /// It mentions a variable of the model, or one made by `domain/3`, other than to read it.
    pub has_variable: bool,
    /// It mentions a value that the search has worked out by then.
    pub has_register: bool,
    /// It mentions a read that has not been made yet. Binding or posting the term makes it.
    pub has_read: bool,
    /// It mentions a search variable or a statistic, which is looked at anew wherever the term is used.
    pub has_search_value: bool,
    /// MiniZinc has no word for some part of it.
    pub is_foreign: bool,
    /// It may be undefined, as a division may.
    pub is_partial: bool,
    /// The latest site whose registers it mentions. But for that site, it might be known at compile time.
    pub origin: Option<SiteId>,
    /// The number of nodes that it takes to print.
    pub size: u32,
}

impl Sort {
    pub fn is_integral(self) -> bool {
        matches!(self, Sort::Int | Sort::Bool)
    }

    pub fn is_number(self) -> bool {
        self.is_integral() || self == Sort::Float
    }
}

impl Traits {
    pub const fn fixed(sort: Sort) -> Traits {
        Traits {
            sort,
            has_variable: false,
            has_register: false,
            has_read: false,
            has_search_value: false,
            is_foreign: false,
            is_partial: false,
            origin: None,
            size: 1,
        }
    }

    pub const fn variable(sort: Sort) -> Traits {
        Traits { has_variable: true, ..Traits::fixed(sort) }
    }

    /// The traits of an expression with these parts. A Boolean absorbs what is undefined inside it.
    pub fn of(sort: Sort, parts: impl IntoIterator<Item = Traits>) -> Traits {
        parts.into_iter().fold(Traits::fixed(sort), |whole, part| Traits {
            sort,
            has_variable: whole.has_variable || part.has_variable,
            has_register: whole.has_register || part.has_register,
            has_read: whole.has_read || part.has_read,
            has_search_value: whole.has_search_value || part.has_search_value,
            is_foreign: whole.is_foreign || part.is_foreign,
            is_partial: sort != Sort::Bool && (whole.is_partial || part.is_partial),
            origin: whole.origin.max(part.origin),
            size: whole.size.saturating_add(part.size),
        })
    }

    #[must_use]
    pub fn partial_if(self, is_partial: bool) -> Traits {
        Traits { is_partial: self.is_partial || (is_partial && self.sort != Sort::Bool), ..self }
    }

    /// Whether it depends on the search. A read and a search value count as registers too.
    pub fn is_run_time(self) -> bool {
        self.has_register
    }

    pub fn is_run_time_collection(self) -> bool {
        self.sort == Sort::Sequence || (self.sort == Sort::Set && self.is_run_time_value())
    }

    /// Whether it is a run-time value, and no decision.
    pub fn is_run_time_value(self) -> bool {
        self.has_register && !self.has_variable
    }

    /// Whether it has the same value wherever it is evaluated, once its registers are set.
    pub fn is_pure(self) -> bool {
        !self.has_read && !self.has_search_value
    }

    pub fn is_fixed(self) -> bool {
        !self.has_variable && !self.has_register
    }
}
