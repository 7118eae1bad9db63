//! The records that a shard adds to its JSON stream. `docs/parallel.md` describes them, and they are a promise: keys and
//! types of record may be added, but any other change needs a new [`FORMAT`].

use clpzinc_solver_core::search::Ending;
use serde_json::{Value, json};

use super::share::Shard;

pub const FORMAT: u64 = 1;

const GOALS: [(&str, Goal); 3] =
    [("satisfy", Goal::Satisfy), ("minimize", Goal::Minimize), ("maximize", Goal::Maximize)];
const ENDINGS: [(&str, Ending); 3] =
    [("exhausted", Ending::Exhausted), ("pruned", Ending::Pruned), ("stopped", Ending::Stopped)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Satisfy,
    Minimize,
    Maximize,
}

/// Which solutions a single run would print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terms {
    pub goal: Goal,
    /// Of an optimisation, only the best.
    pub only_best: bool,
    pub limit: Option<u64>,
    /// No text twice.
    pub unique: bool,
}

/// The first record. The shards of one run differ in the index alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub shard: Shard,
    pub pieces: usize,
    pub fingerprint: String,
    pub terms: Terms,
}

/// What a shard adds to the record of a solution.
pub struct Marks {
    pub piece: usize,
    /// For a float it is an integer that is ordered as the floats are.
    pub objective: Option<i64>,
    pub text: String,
}

/// The last record.
#[derive(Clone, Copy)]
pub struct End {
    pub ending: Ending,
    /// How many records of solutions came before it.
    pub solutions: u64,
}

fn name_of<T: PartialEq>(names: &[(&'static str, T)], wanted: &T) -> Option<&'static str> {
    names.iter().find(|(_, value)| value == wanted).map(|&(name, _)| name)
}

fn named<T: Copy>(names: &[(&str, T)], wanted: &Value) -> Option<T> {
    names.iter().find(|(name, _)| wanted == name).map(|&(_, value)| value)
}

fn size(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

impl Header {
    pub const TYPE: &str = "shard";

    pub fn to_json(&self) -> Value {
        json!({
            "type": Self::TYPE,
            "format": FORMAT,
            "index": self.shard.index,
            "count": self.shard.count,
            "pieces": self.pieces,
            "fingerprint": self.fingerprint,
            "goal": name_of(&GOALS, &self.terms.goal),
            "onlyBest": self.terms.only_best,
            "limit": self.terms.limit,
            "unique": self.terms.unique,
        })
    }

    pub fn from_json(record: &Value) -> Option<Header> {
        let limit = record.get("limit")?;
        Some(Header {
            shard: Shard::new(size(&record["index"])?, size(&record["count"])?)?,
            pieces: size(&record["pieces"])?,
            fingerprint: record["fingerprint"].as_str()?.to_owned(),
            terms: Terms {
                goal: named(&GOALS, &record["goal"])?,
                only_best: record["onlyBest"].as_bool()?,
                limit: if limit.is_null() { None } else { Some(limit.as_u64()?) },
                unique: record["unique"].as_bool()?,
            },
        })
    }
}

impl Marks {
    pub fn add_to(self, record: &mut Value) {
        record["piece"] = self.piece.into();
        record["objective"] = self.objective.into();
        record["text"] = self.text.into();
    }

    /// Leaves the record as a single run would print it.
    pub fn take_from(record: &mut Value) -> Option<Marks> {
        let mut take = |key| record.as_object_mut()?.shift_remove(key);
        let (piece, objective, text) = (take("piece")?, take("objective")?, take("text")?);
        Some(Marks { piece: size(&piece)?, objective: objective.as_i64(), text: text.as_str()?.to_owned() })
    }
}

impl End {
    pub const TYPE: &str = "shardEnd";

    pub fn to_json(self) -> Value {
        let ending = name_of(&ENDINGS, &self.ending).unwrap_or("stopped");
        json!({"type": Self::TYPE, "ending": ending, "solutions": self.solutions})
    }

    pub fn from_json(record: &Value) -> Option<End> {
        Some(End { ending: named(&ENDINGS, &record["ending"])?, solutions: record["solutions"].as_u64()? })
    }
}
