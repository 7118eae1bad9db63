//! Names for the variables that compilation adds.

use rustc_hash::FxHashMap;

use crate::eval::Oracle;
use crate::syntax::ast::Name;

#[derive(Default)]
pub struct FreshNames {
    counts: FxHashMap<&'static str, u32>,
}

impl FreshNames {
    /// The next of `stem_1`, `stem_2`, ... that the model does not declare.
    pub fn next(&mut self, stem: &'static str, oracle: &dyn Oracle) -> Name {
        let count = self.counts.entry(stem).or_default();
        loop {
            *count += 1;
            let name = Name::new(&format!("{stem}_{count}"));
            if oracle.declaration(name).is_none() {
                return name;
            }
        }
    }
}
