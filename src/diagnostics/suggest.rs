//! Finds the names that a misspelt one may have meant.

/// Up to three of `candidates` that are a slip away from `name`, nearest first.
fn near_names<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Vec<String> {
    let allowed = (name.chars().count() / 3).clamp(1, 3);
    let folded = name.to_lowercase();
    let mut near: Vec<(usize, String)> = candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref() != name && candidate.as_ref().len().abs_diff(name.len()) <= allowed)
        .map(|candidate| {
            let candidate = candidate.as_ref();
            (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate.to_owned())
        })
        .filter(|&(distance, _)| distance <= allowed && distance < name.len())
        .collect();
    tiny_sort::stable::sort(&mut near);
    near.dedup();
    near.into_iter().take(3).map(|(_, candidate)| candidate).collect()
}

/// "did you mean `a` or `b`?", if any of `candidates` is near `name`.
pub fn did_you_mean<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<String> {
    let near = near_names(name, candidates);
    (!near.is_empty()).then(|| format!("did you mean `{}`?", near.join("` or `")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_near_names() {
        let names = ["labeling", "length", "x"];
        assert_eq!(did_you_mean("labelling", names).as_deref(), Some("did you mean `labeling`?"));
        assert_eq!(near_names("X", names), ["x"]);
        assert_eq!(did_you_mean("y", names), None);
    }
}
