//! Keeps the origin of what the walk makes, and says which parts of the model are to be flattened at all.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::{FileId, SourceMap, Span};
use crate::flat::{ItemSort, Literal, Origin, OriginId, Origins, Runs, VarId};
use crate::flatten::lower::Builder;
use crate::model::ir::GlobalId;

/// What is done with a part of the model, which is anything with an origin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Treatment {
    /// It holds, or is under the switch of a part around it.
    #[default]
    Post,
    Omit,
    /// As `Post`, but the parts within it are omitted unless they have a treatment of their own.
    Pick,
    /// It gets a **switch**: a Boolean that has to be true for it to hold.
    Switch,
    /// It gets a switch, and so does each part within it.
    SwitchEach,
}

impl Treatment {
    fn of_parts(self) -> Treatment {
        match self {
            Treatment::Post | Treatment::Switch => Treatment::Post,
            Treatment::Omit | Treatment::Pick => Treatment::Omit,
            Treatment::SwitchEach => Treatment::SwitchEach,
        }
    }
}

/// One of the two ways in which a declaration restricts its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Aspect {
    Domain,
    Definition,
}

/// Which parts of a model to flatten. The default is all of it.
#[derive(Clone, Debug, Default)]
pub struct Excerpt {
    /// For the items that `treatments` does not list.
    pub items: Treatment,
    pub treatments: FxHashMap<OriginId, Treatment>,
    pub loosened: FxHashSet<(GlobalId, Aspect)>,
    /// The declarations to flatten even if nothing uses them, unless that is all.
    pub declarations: Option<FxHashSet<GlobalId>>,
    /// After so many parts, no more are told apart from the part around them.
    pub most_parts: Option<usize>,
}

/// A fixed value that the user's code has got from variables, as by `ub(x)`. It depends on what has been posted before it.
#[derive(PartialEq, Eq, Hash)]
pub struct Reflection {
    part: Option<OriginId>,
    call: Span,
    /// How often the call had been evaluated in that part.
    count: u32,
    value: u128,
}

pub type Reflections = FxHashSet<Reflection>;

struct Frame {
    origin: OriginId,
    treatment: Treatment,
    /// Its own, or that of the nearest part around it that has one.
    switch: Option<VarId>,
}

#[derive(Default)]
pub struct Tracker {
    pub origins: Origins,
    pub excerpt: Excerpt,
    /// The places of the last constraint items, which come from the goal.
    pub goal_spans: Vec<Span>,
    pub switches: FxHashMap<OriginId, VarId>,
    /// The parts under a switch that say something beside the parts within them, in the order of the walk. Some may repeat.
    pub switched: Vec<OriginId>,
    /// The parts that the walk came to, omitted or not, in its order. Some may repeat.
    pub visited: Vec<OriginId>,
    /// The top-level declarations that were flattened.
    pub declarations: Vec<GlobalId>,
    pub reflections: Reflections,
    /// The top-level declarations that have one.
    pub reflecting: Vec<GlobalId>,
    pub aliases: Runs,
    /// The part in which the model was found to have no solution.
    pub failure: Option<OriginId>,
    /// The innermost of the parts that have just turned out false.
    falsehood: Option<OriginId>,
    reflection_counts: FxHashMap<(Option<OriginId>, Span), u32>,
    frames: Vec<Frame>,
    user_files: Vec<FileId>,
}

impl Tracker {
    /// `origins` may be those of an earlier flattening of the same model, which then keep their numbers.
    pub fn new(mut origins: Origins, excerpt: Excerpt, goal_spans: Vec<Span>, sources: &SourceMap) -> Box<Tracker> {
        (origins.constraints, origins.variables) = Default::default();
        let user_files = sources.user_files().collect();
        Box::new(Tracker { origins, excerpt, goal_spans, user_files, ..Tracker::default() })
    }

    pub fn is_users(&self, span: Span) -> bool {
        self.user_files.binary_search(&span.file).is_ok()
    }

    pub fn has_room(&self) -> bool {
        self.excerpt.most_parts.is_none_or(|most| self.visited.len() < most)
    }

    pub fn present(&self) -> Option<OriginId> {
        self.frames.last().map(|frame| frame.origin)
    }

    pub fn switch(&self) -> Option<Literal> {
        self.frames.last()?.switch.map(Literal::is_true)
    }

    /// `value` is a fingerprint.
    pub fn note_reflection(&mut self, call: Span, value: u128) {
        let part = self.present();
        let count = self.reflection_counts.entry((part, call)).or_default();
        self.reflections.insert(Reflection { part, call, count: *count, value });
        *count += 1;
    }

    /// The present part has a variable of its own, which ties the parts within it together.
    pub fn note_local_variable(&mut self) {
        let part = self.present().filter(|_| self.switch().is_some());
        self.switched.extend(part);
    }

    /// Opens a part, and gives its treatment. One that is omitted is not opened.
    pub fn enter(&mut self, origin: Origin, builder: &mut Builder) -> Treatment {
        self.attribute(builder);
        let outer = self.frames.last().filter(|_| origin.parent.is_some());
        let unlisted = match (outer, origin.sort) {
            (Some(outer), _) => outer.treatment.of_parts(),
            (None, ItemSort::Declaration) => Treatment::Post,
            // What the library requires is none of the user's doing.
            (None, ItemSort::Constraint) if !self.is_users(origin.span) => Treatment::Post,
            (None, _) => self.excerpt.items,
        };
        let mut switch = outer.and_then(|outer| outer.switch);
        let origin = self.origins.intern(origin);
        self.visited.push(origin);
        let treatment = self.excerpt.treatments.get(&origin).copied().unwrap_or(unlisted);
        if let Treatment::Switch | Treatment::SwitchEach = treatment {
            let own = *self.switches.entry(origin).or_insert_with(|| builder.new_bool());
            if switch.replace(own).is_some() {
                builder.guards.remove(0);
            }
            builder.guards.insert(0, Literal::is_true(own));
        }
        if treatment != Treatment::Omit {
            self.frames.push(Frame { origin, treatment, switch });
        }
        treatment
    }

    /// Closes the present part. `is_false` says that it is, and that the part around it is to act on that.
    pub fn leave(&mut self, is_false: bool, builder: &mut Builder) {
        self.attribute(builder);
        let Some(Frame { origin, treatment, .. }) = self.frames.pop() else { return };
        self.falsehood = self.falsehood.or(Some(origin)).filter(|_| is_false);
        if let Treatment::Switch | Treatment::SwitchEach = treatment {
            builder.guards.splice(..1, self.switch());
        }
    }

    /// Puts all that has been made since the last call down to the present part.
    fn attribute(&mut self, builder: &Builder) {
        let (present, model) = (self.present(), &builder.model);
        let mut new = model.constraints[self.origins.constraints.len()..].iter();
        if self.switch().is_some_and(|switch| new.any(|it| it.guards.first() == Some(&switch))) {
            self.switched.extend(present);
        }
        self.origins.constraints.extend_to(model.constraints.len(), present);
        self.origins.variables.extend_to(model.variables.len(), present);
        self.aliases.extend_to(builder.aliases.len(), present);
        if builder.has_failed && self.failure.is_none() {
            self.failure = self.falsehood.or(present);
        }
    }
}
