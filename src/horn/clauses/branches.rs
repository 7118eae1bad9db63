//! Sets aside the branches of each `if` in a body, so that a call builds only the branch that it takes.

use super::template::Template;
use crate::diagnostics::{Result, check_stack};
use crate::horn::terms::{BranchId, Functor, State};
use crate::syntax::ast::GoalOp;

/// Its term has the values of the `captured` slots as arguments. Its other slots occur nowhere else in the clause.
pub struct Branch {
    pub goal: Template,
    pub captured: Vec<usize>,
    pub slots: usize,
}

/// The body with each branch replaced by a term that stands for it.
pub fn set_aside(head: &[Template], body: &Template, slots: usize, branches: &mut Vec<Branch>) -> Result<Template> {
    let mut occurrences = vec![0; slots];
    head.iter().chain([body]).for_each(|template| template.for_each_slot(|slot| occurrences[slot.index] += 1));
    let mut body = body.clone();
    visit(&mut body, &occurrences, branches)?;
    Ok(body)
}

fn visit(goal: &mut Template, occurrences: &[usize], branches: &mut Vec<Branch>) -> Result<()> {
    let Template::Compound { functor, arguments, span, .. } = goal else { return Ok(()) };
    check_stack(*span)?;
    match functor {
        Functor::Goal(GoalOp::Conjunction | GoalOp::Disjunction) => {
            arguments.iter_mut().try_for_each(|part| visit(part, occurrences, branches))
        }
        Functor::If => arguments[1..].iter_mut().try_for_each(|branch| replace(branch, occurrences, branches)),
        _ => Ok(()),
    }
}

fn replace(branch: &mut Template, occurrences: &[usize], branches: &mut Vec<Branch>) -> Result<()> {
    let &mut Template::Compound { scope, span, .. } = branch else { return Ok(()) };
    let mut inside = Vec::new();
    branch.for_each_slot(|slot| inside.push(slot));
    tiny_sort::stable::sort_by_key(&mut inside, |slot| slot.index);
    let uses = inside.chunk_by(|a, b| a.index == b.index);
    let shared: Vec<_> = uses.filter(|uses| uses.len() < occurrences[uses[0].index]).map(|uses| uses[0]).collect();
    visit(branch, occurrences, branches)?;
    let functor = Functor::Branch(BranchId(branches.len() as u32));
    let arguments = shared.iter().copied().map(Template::Slot).collect();
    let goal = std::mem::replace(branch, Template::Compound { functor, arguments, state: State::Inert, scope, span });
    branches.push(Branch { goal, captured: shared.iter().map(|slot| slot.index).collect(), slots: occurrences.len() });
    Ok(())
}
