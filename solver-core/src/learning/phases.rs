//! Phase saving (Pipatsrisawat and Darwiche, 2007): a value for each variable, which decisions lean towards.

use crate::state::{Change, Event};

#[derive(Default)]
pub(crate) struct Phases {
    /// By variable. It is empty unless phases are saved.
    values: Vec<i64>,
}

impl Phases {
    pub(crate) fn new(values: Vec<i64>) -> Phases {
        Phases { values }
    }

    pub(crate) fn value(&self, variable: usize) -> i64 {
        self.values[variable]
    }

    pub(crate) fn set(&mut self, variable: usize, value: i64) {
        self.values.get_mut(variable).into_iter().for_each(|phase| *phase = value);
    }

    /// Moves each value into the bounds that these events have set, before they are undone.
    pub(crate) fn save(&mut self, events: &[Event]) {
        if self.values.is_empty() {
            return;
        }
        for event in events.iter().filter(|event| matches!(event.change, Change::Bound | Change::LastBound)) {
            if let Some(value) = self.values.get_mut(event.slot.variable()) {
                *value = event.slot.orient(event.slot.orient(*value).max(event.to));
            }
        }
    }
}
