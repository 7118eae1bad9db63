//! The sections of the output: which parts of the model write to each, and in what order.

use crate::diagnostics::Diagnostic;
use crate::eval::Evaluated;
use crate::flatten::datum::Datum;
use crate::flatten::walk::Evaluator;
use crate::model::Model;
use crate::model::tables::Output;
use std::rc::Rc;

/// Which sections make up the text of a solution.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// If there are none, it is every section.
    pub only: Vec<String>,
    pub excluded: Vec<String>,
}

impl Selection {
    pub fn admits(&self, section: &str) -> bool {
        let is_among = |names: &[String]| names.iter().any(|name| name == section);
        (self.only.is_empty() || is_among(&self.only)) && !is_among(&self.excluded)
    }
}

pub(super) struct Section {
    pub name: String,
    /// Then it has a single part, which is a value and not a text.
    pub is_json: bool,
    pub parts: Vec<Part>,
}

pub(super) enum Part {
    Item(Rc<Output>),
    /// A position in `Evaluator::sections`.
    Deferred(usize),
}

/// Once the model is flat. Declarations write first, and then output items and constraints as they are written.
pub(super) fn arrange(model: &Model, evaluator: &mut Evaluator) -> Evaluated<Vec<Section>> {
    let mut placed = Vec::new();
    for (position, deferred) in evaluator.sections.iter().enumerate() {
        let (origin, section) = (evaluator.section_origins.get(position).copied().flatten(), &deferred.section);
        let (span, is_json) = (section.content.span, section.json_type.is_some());
        placed.push((origin, span, deferred.name.clone(), is_json, Part::Deferred(position)));
    }
    for item in &model.items.outputs {
        let name = item.section.as_ref().map(|name| evaluator.in_frame(name.slots, &[], |it| it.evaluate(&name.node)));
        let name = name.transpose()?.as_ref().map_or(Ok("default"), Datum::as_str)?.to_owned();
        let span = item.content.node.span;
        placed.push((Some(span), span, name, item.json_type.is_some(), Part::Item(Rc::clone(item))));
    }
    tiny_sort::stable::sort_by_key(&mut placed, |(origin, ..)| *origin);
    let mut sections: Vec<Section> = Vec::new();
    for (_, span, name, is_json, part) in placed {
        match sections.iter_mut().find(|section| section.name == name) {
            None => sections.push(Section { name, is_json, parts: vec![part] }),
            Some(section) if !is_json && !section.is_json => section.parts.push(part),
            Some(_) => {
                let message = format!("this is left out, since `{name}` is in use and a JSON section holds one value");
                evaluator.builder.warnings.push(Diagnostic::warning(span, message));
            }
        }
    }
    Ok(sections)
}
