//! Finds the overloads that a call may come to mean while it is flattened.
//!
//! MiniZinc chooses again once it has the arguments: a variable may have turned out fixed, and an optional value
//! may be known to occur. It keeps its first choice only where the result is fixed and no annotation.

use crate::diagnostics::{Result, Span};
use crate::model::check::state::{CallKey, Checker, InstanceKey, Resolution};
use crate::model::ir::{InstanceId, Use};
use crate::model::tables::Frame;
use crate::model::types::{Kind, Type};

/// The type of a value that has turned out fixed and present in all its parts.
fn narrowest(ty: &Type) -> Type {
    match &ty.kind {
        Kind::Array(array) => Type::array(array.dimensions.clone(), narrowest(&array.element)),
        Kind::Struct(it) => Type::structure(it.names.clone(), it.fields.iter().map(narrowest).collect()),
        kind => Type::fixed(kind.clone()),
    }
}

/// Whether each value of the type `narrow` is a `wide` as it stands. Enums count as integers.
fn lies_within(narrow: &Type, wide: &Type) -> bool {
    let kinds_agree = match (&narrow.kind, &wide.kind) {
        (Kind::Array(a), Kind::Array(b)) => {
            a.dimensions.len() == b.dimensions.len() && lies_within(&a.element, &b.element)
        }
        (Kind::Struct(a), Kind::Struct(b)) => {
            a.has_fields_of(b) && a.fields.iter().zip(&b.fields).all(|(a, b)| lies_within(a, b))
        }
        (Kind::Set(a), Kind::Set(b)) => lies_within(&Type::fixed((**a).clone()), &Type::fixed((**b).clone())),
        (Kind::Int(_), Kind::Int(_)) => true,
        (a, b) => a == b,
    };
    kinds_agree && narrow.is_var <= wide.is_var && narrow.is_optional <= wide.is_optional
}

impl Checker {
    /// What a call of the model's instance `id` tries first, in order. `frame` is that of its body.
    pub(super) fn narrower_instances(
        &mut self,
        resolution: &Resolution,
        (id, key): (InstanceId, &InstanceKey),
        result: &Type,
        frame: &Frame,
    ) -> Result<Vec<InstanceId>> {
        let rivals = self.narrower_rivals(key, result)?;
        let is_chosen_again = result.is_var || result.element().kind == Kind::Ann;
        let tells_apart = |used: &Use| matches!(used, Use::Instance(called) if self.tell_fixed_apart.contains(called));
        let body_tells_apart = frame.uses.iter().any(tells_apart);
        if body_tells_apart || (!is_chosen_again && !rivals.is_empty()) {
            self.tell_fixed_apart.insert(id);
        }
        if !is_chosen_again {
            return Ok(Vec::new());
        }
        let mut instances = Vec::with_capacity(rivals.len());
        for rival in &rivals {
            instances.push(self.instance(rival, false, self.functions[rival.function].function.span)?.0);
        }
        // A function is its own overload for fixed values too, which matters if its body then calls others.
        if body_tells_apart && key.parameters.iter().any(|parameter| parameter.is_var) {
            instances.extend(self.fixed_instance(resolution, Span::NONE).map(|found| found.0));
        }
        Ok(instances)
    }

    /// The model's overloads that take only some of the values that `key` takes, the narrowest first.
    fn narrower_rivals(&mut self, key: &InstanceKey, result: &Type) -> Result<Vec<Resolution>> {
        let name = self.functions[key.function].function.name;
        let call = |arguments| CallKey { name, arguments, labels: Vec::new(), in_library: false };
        let (as_declared, at_best) =
            (call(key.parameters.clone()), call(key.parameters.iter().map(narrowest).collect()));
        let mut found = Vec::new();
        for index in self.overloads[&name].clone() {
            let entry = &self.functions[index];
            if index == key.function
                || entry.is_library
                || entry.function.body.is_none()
                || entry.function.parameters.len() != key.parameters.len()
                || self.fit(index, &as_declared)?.is_some()
            {
                continue;
            }
            found.extend(self.fit(index, &at_best)?.filter(|(_, rival)| {
                let mut pairs = rival.parameters.iter().zip(&key.parameters);
                pairs.all(|(narrow, wide)| lies_within(narrow, wide)) && lies_within(&rival.result, result)
            }));
        }
        tiny_sort::stable::sort_by_key(&mut found, |(cost, _)| *cost);
        Ok(found.into_iter().map(|(_, rival)| rival).collect())
    }
}
