//! An explanation as JSON.

use serde_json::{Value, json};

use super::explanation::{Explanation, Member};
use crate::api::message::Place;

impl Explanation {
    /// One JSON object on one line, as `clpzinc explain --json` prints it.
    pub fn to_json(&self) -> String {
        json!({
            "type": "explanation",
            "verdict": self.verdict.name(),
            "correction": self.is_correction,
            "minimal": self.is_minimal,
            "listsDeclarations": self.lists_declarations,
            "members": self.members.iter().map(member).collect::<Value>(),
        })
        .to_string()
    }
}

fn member(member: &Member) -> Value {
    let call = |place: &Place| json!({"filename": place.file, "firstLine": place.line, "firstColumn": place.column});
    json!({
        "kind": member.kind.name(),
        "name": member.name,
        "text": member.text,
        "values": member.values.iter().map(|(name, value)| json!({"name": name, "value": value})).collect::<Value>(),
        "location": member.place.location_to(&member.last_place),
        "calls": member.calls.iter().map(call).collect::<Value>(),
    })
}
