//! What is known about an evaluated term without looking inside it.

/// A variable that the goal adds to the model. They are numbered in the order of their making.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GeneratedId(pub u32);

impl GeneratedId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// As much of a MiniZinc type as the partial evaluator needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// An integer or a case of an enum.
    Int,
    Bool,
    Annotation,
    List,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Traits {
    pub sort: Sort,
    /// It mentions a variable of the model, or one made by `domain/3`.
    pub has_variable: bool,
    /// It mentions a search variable or a statistic.
    pub has_search_value: bool,
    /// It may be undefined, as a division may.
    pub is_partial: bool,
    /// The latest of the values read at run time that it mentions.
    pub last_read: Option<GeneratedId>,
    /// The number of nodes that it takes to print.
    pub size: u32,
}

impl Traits {
    pub const fn fixed(sort: Sort) -> Traits {
        Traits { sort, has_variable: false, has_search_value: false, is_partial: false, last_read: None, size: 1 }
    }

    pub const fn variable(sort: Sort) -> Traits {
        Traits { has_variable: true, ..Traits::fixed(sort) }
    }

    /// The traits of an expression with these parts. A Boolean absorbs what is undefined inside it.
    pub fn of(sort: Sort, parts: impl IntoIterator<Item = Traits>) -> Traits {
        parts.into_iter().fold(Traits::fixed(sort), |whole, part| Traits {
            sort,
            has_variable: whole.has_variable || part.has_variable,
            has_search_value: whole.has_search_value || part.has_search_value,
            is_partial: sort != Sort::Bool && (whole.is_partial || part.is_partial),
            last_read: whole.last_read.max(part.last_read),
            size: whole.size.saturating_add(part.size),
        })
    }

    #[must_use]
    pub fn partial_if(self, is_partial: bool) -> Traits {
        Traits { is_partial: self.is_partial || (is_partial && self.sort != Sort::Bool), ..self }
    }

    pub fn is_fixed(self) -> bool {
        !self.has_variable && !self.has_search_value && self.last_read.is_none()
    }
}
