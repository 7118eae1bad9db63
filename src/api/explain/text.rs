//! An explanation as text for a person.

use std::fmt;

use super::explanation::{Explanation, Member, MemberKind, Verdict};
use crate::api::message::Place;

/// A longer member is cut short.
const MOST_LINES: usize = 6;
const WIDTH: usize = 110;

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.verdict {
            Verdict::Satisfiable => return f.write_str("There is a solution, so there is nothing to explain."),
            Verdict::Unknown => return f.write_str("The run ended before it was known whether there is a solution."),
            Verdict::Unsatisfiable => "The model has no solution.",
            Verdict::RemovedByGoal => "The model has solutions, but the goal removes them all.",
        })?;
        let Some((opening, closing)) = self.frame() else {
            return f.write_str(" The run ended before a set to drop was found.");
        };
        writeln!(f, " {opening}")?;
        let is_alike = |a: &Member, b: &Member| {
            (a.kind, &a.place, &a.last_place, &a.calls, &a.name) == (b.kind, &b.place, &b.last_place, &b.calls, &b.name)
        };
        for instances in self.members.chunk_by(is_alike) {
            write!(f, "\n{}", Instances(instances))?;
        }
        write!(f, "\n{closing}")
    }
}

impl Explanation {
    /// What is said before the members and after them.
    fn frame(&self) -> Option<(&'static str, &'static str)> {
        let is_one = self.members.len() == 1;
        let is_declaration = |member: &Member| matches!(member.kind, MemberKind::Domain | MemberKind::Definition);
        let opening = match (self.is_correction, self.lists_declarations, is_one) {
            (true, ..) if self.members.is_empty() => return None,
            (true, _, true) => "There is one without this:",
            (true, _, false) => "There is one without these:",
            (false, false, _)
                if self.verdict == Verdict::RemovedByGoal
                    && self.members.iter().all(|it| it.kind == MemberKind::Goal) =>
            {
                return Some(("Its branches fail here:", "`clpzinc explore` and `--trace` say why each branch fails."));
            }
            (false, false, true) => "This cannot hold with the declarations:",
            (false, false, false) => "These cannot hold together with the declarations:",
            (false, true, true) => "This cannot hold:",
            (false, true, false) => "These cannot hold together:",
        };
        let closing = match (self.is_correction, self.is_minimal) {
            (true, true) => "No smaller set will do.",
            (true, false) => "This is the best set that was found. There may be a smaller one.",
            (false, true) if self.members.iter().all(is_declaration) => "No constraint takes part.",
            (false, true) => "The set is minimal: without any one of its constraints, the rest can hold.",
            (false, false) => "This is the best set that was found. It may not be minimal.",
        };
        Some((opening, closing))
    }
}

/// Members that differ only in their values. There is at least one.
struct Instances<'a>(&'a [Member]);

impl fmt::Display for Instances<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let member = &self.0[0];
        write!(f, "{}: ", at(&member.place))?;
        match (member.kind, &member.name) {
            (MemberKind::Constraint, Some(name)) => writeln!(f, "constraint \"{name}\""),
            (MemberKind::Constraint, None) => writeln!(f, "constraint"),
            (MemberKind::Goal, Some(name)) => writeln!(f, "{name} in the goal"),
            (kind, Some(name)) => writeln!(f, "the {} of `{name}`", kind.name()),
            (kind, None) => writeln!(f, "the {}", kind.name()),
        }?;
        let margin = member.last_place.line.to_string().len() + 2;
        source(f, member, margin)?;
        member.calls.iter().try_for_each(|call| writeln!(f, "{:margin$}   called from {}", "", at(call)))?;
        let mut line = String::new();
        for instance in self.0.iter().filter(|instance| !instance.values.is_empty()) {
            let values: Vec<String> = instance.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            let values = values.join(", ");
            if !line.is_empty() && (instance.values.len() > 1 || line.len() + values.len() > WIDTH) {
                writeln!(f, "{:margin$}   where {}", "", std::mem::take(&mut line))?;
            }
            line += if line.is_empty() { "" } else { "; " };
            line += &values;
        }
        if line.is_empty() { Ok(()) } else { writeln!(f, "{:margin$}   where {line}", "") }
    }
}

fn at(place: &Place) -> String {
    format!("{}:{}:{}", place.file, place.line, place.column)
}

/// The member's lines. It is underlined if it has only one.
fn source(f: &mut fmt::Formatter<'_>, member: &Member, margin: usize) -> fmt::Result {
    let (first, last) = (&member.place, &member.last_place);
    // Far into a long line, the start of the line is left out.
    let skipped = if first.column > WIDTH / 2 && last.column > WIDTH { first.column - WIDTH / 4 } else { 0 };
    for (line, number) in member.lines.lines().zip(first.line..).take(MOST_LINES) {
        let skipped = if number == first.line { skipped } else { 0 };
        let mut characters = line.chars().skip(skipped).map(|it| if it == '\t' { ' ' } else { it });
        let shown: String = characters.by_ref().take(WIDTH).collect();
        let rest = if characters.next().is_some() { " ..." } else { "" };
        writeln!(f, "{number:>margin$} | {}{rest}", shown.trim_end())?;
    }
    let start = first.column - 1 - skipped;
    match last.line - first.line {
        0 => writeln!(
            f,
            "{:margin$} | {:start$}{}",
            "",
            "",
            "^".repeat((last.column + 1 - first.column).min(WIDTH - start))
        ),
        MOST_LINES.. => writeln!(f, "{:margin$} | ...", ""),
        _ => Ok(()),
    }
}
