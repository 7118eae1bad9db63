//! An explanation as plain data.

use crate::api::message::Place;

/// Why a program has no solution. It is displayed as `clpzinc explain` shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// Whether there is a solution.
    pub verdict: Verdict,
    /// What cannot hold together or, in a correction, what to drop. They are in the order of the source.
    pub members: Vec<Member>,
    /// Whether the members are a correction: a set without which there is a solution.
    pub is_correction: bool,
    /// Whether each constraint among the members is known to be needed. A correction then has the fewest members of any.
    pub is_minimal: bool,
    /// Whether the members include every domain and definition that matters. If not, any of those may.
    pub lists_declarations: bool,
}

/// Whether a program has a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It has one.
    Satisfiable,
    /// The model has none, whatever the goal.
    Unsatisfiable,
    /// The model has solutions, and the goal removes them all.
    RemovedByGoal,
    /// The time ran out before that was known.
    Unknown,
}

/// A piece of the source that takes part in an explanation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// What sort of piece it is.
    pub kind: MemberKind,
    /// Its first character.
    pub place: Place,
    /// Its last character.
    pub last_place: Place,
    /// Its source text.
    pub text: String,
    /// The name that the model gives to a constraint, or that of a declared variable.
    pub name: Option<String>,
    /// The name of each generator around it, outermost first, with the text of its value.
    pub values: Vec<(String, String)>,
    /// Where the predicates that it lies in were called, innermost first.
    pub calls: Vec<Place>,
    /// The whole lines that it lies on.
    pub(super) lines: String,
}

/// What sort of piece of the source a member is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MemberKind {
    /// A constraint item, or one of the things that it requires.
    Constraint,
    /// The declared domain of a variable, or of an array of them.
    Domain,
    /// The right-hand side of a variable's declaration.
    Definition,
    /// The objective, which has to have a value.
    Objective,
    /// A part of the goal.
    Goal,
}

impl Verdict {
    /// As the JSON form has it.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Satisfiable => "satisfiable",
            Verdict::Unsatisfiable => "unsatisfiable",
            Verdict::RemovedByGoal => "removed by goal",
            Verdict::Unknown => "unknown",
        }
    }
}

impl MemberKind {
    /// As the JSON form has it.
    pub fn name(self) -> &'static str {
        match self {
            MemberKind::Constraint => "constraint",
            MemberKind::Domain => "domain",
            MemberKind::Definition => "definition",
            MemberKind::Objective => "objective",
            MemberKind::Goal => "goal",
        }
    }
}

impl Explanation {
    pub(super) fn without_members(verdict: Verdict) -> Explanation {
        Explanation { verdict, members: Vec::new(), is_correction: false, is_minimal: false, lists_declarations: false }
    }
}
