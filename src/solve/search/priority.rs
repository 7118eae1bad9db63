//! Chuffed's `priority_search`.

use clpzinc_solver_core::search::{Candidate, Strategy, by_priority};

use crate::annotations::is_own;
use crate::diagnostics::Result;
use crate::flat::Annotation;
use crate::solve::search::arguments::{Given, arguments, fault};
use crate::solve::search::labelling::{check_exploration, variable_order};
use crate::solve::search::translate::Translator;

impl Translator<'_> {
    pub fn priority_search(&mut self, annotation: &Annotation) -> Result<Strategy> {
        let given: Vec<Given> = arguments(annotation).collect();
        let order = variable_order(&given[2].annotation()?.name)?;
        given[3..].iter().try_for_each(|exploration| check_exploration(&exploration.annotation()?.name))?;
        let (delegates, searches) = (self.variables.views(given[0])?, given[1].elements()?);
        if delegates.len() != searches.len() {
            let (variables, searches) = (delegates.len(), searches.len());
            return Err(fault(format!(
                "`priority_search` needs one search for each variable, and has {searches} for {variables}"
            )));
        }
        let mut candidates = Vec::with_capacity(delegates.len());
        for (delegate, search) in delegates.into_iter().zip(searches) {
            check_member(search.annotation()?)?;
            let start = self.labelled.len();
            let search = self.body(search)?;
            candidates.push(Candidate { delegate, variables: self.labelled[start..].to_vec(), search });
        }
        Ok(by_priority(candidates, order))
    }
}

/// A search is finished when what it labels is fixed, which says nothing of a guess or of a compiled goal.
fn check_member(member: &Annotation) -> Result<()> {
    let mut waiting = vec![member];
    while let Some(annotation) = waiting.pop() {
        match (&*annotation.name, arguments(annotation).next()) {
            ("seq_search", Some(members)) => waiting.extend(members.elements()?.filter_map(|it| it.annotation().ok())),
            ("clpzinc_set_search", _) => {}
            (name, _)
                if is_own(name) || matches!(name, "warm_start" | "warm_start_array" | "relax_and_reconstruct") =>
            {
                return Err(fault(format!("`{name}` cannot be a part of a `priority_search`"))
                    .with_help("put it before the `priority_search`"));
            }
            _ => {}
        }
    }
    Ok(())
}
