//! Puts a page together from its markup, its scripts and its data.

use serde_json::{Value, json};

use crate::explore::comparison::{self, Run};
use crate::explore::draw::{Look, Mark, Tree, census, ranking};
use crate::explore::record::{Node, Recording};

const TREE_SCRIPTS: [&str; 15] = [
    concat!("/* d3-hierarchy\n", include_str!("vendor/d3-hierarchy.LICENSE"), "*/"),
    include_str!("vendor/d3-hierarchy.min.js"),
    include_str!("elements.js"),
    include_str!("plot.js"),
    include_str!("search.js"),
    include_str!("folding.js"),
    include_str!("layout.js"),
    include_str!("lettering.js"),
    include_str!("painter.js"),
    include_str!("legend.js"),
    include_str!("canvas.js"),
    include_str!("details.js"),
    include_str!("failures.js"),
    include_str!("strategy.js"),
    include_str!("explorer.js"),
];
const COMPARISON_SCRIPTS: [&str; 3] =
    [include_str!("elements.js"), include_str!("plot.js"), include_str!("comparison.js")];

/// What a page says of the run that it shows.
pub struct Heading<'a> {
    /// The files and the data.
    pub title: &'a str,
    pub status: &'a str,
    /// Why the search stopped early, if it did.
    pub notice: Option<&'a str>,
}

pub fn tree_page(recording: &Recording, heading: &Heading<'_>) -> String {
    let column = |cell: &dyn Fn(&Node) -> i64| recording.nodes.iter().map(cell).collect::<Vec<_>>();
    let (tree, nodes) = (Tree::new(recording), 0..recording.nodes.len());
    let marks = Mark::OF_NODES.iter().chain(&Mark::OF_SUBTREES).map(|mark| {
        let Look { key, kind, names, colour, outline, letter } = mark.look();
        (key, json!({"kind": kind, "names": names, "colour": colour, "outline": outline, "letter": letter}))
    });
    let mark_of = |node| Mark::OF_NODES.iter().position(|&mark| mark == Mark::of_node(recording, node));
    let runs = nodes.clone().filter_map(|node| tree.run(node).map(|run| [node, run.first, run.number]));
    let edges =
        recording.edges.iter().map(|edge| json!([edge.label, u8::from(edge.is_else), edge.place, edge.outline_line]));
    let causes = recording.causes.iter().map(|it| json!([it.kind.words(), it.text, it.name, it.values, it.place]));
    let failures = recording.failures.iter().map(|it| {
        let aids: Vec<&str> = it.aids.iter().map(|aid| aid.words()).collect();
        let grounds =
            it.grounds.as_ref().map(|it| [&it.decisions, &it.variables].map(|ranges| ranges.0.as_flattened()));
        json!([it.node, it.cause, aids, grounds])
    });
    let places = recording.places.iter().map(|place| json!([place.file, place.range, place.clause]));
    let data = json!({
        "title": heading.title, "status": heading.status, "notice": heading.notice, "goal": recording.goal,
        "parents": column(&|node| node.parent.map_or(-1, i64::from)),
        "marks": marks.collect::<Value>(), "nodeMarks": Mark::OF_NODES.map(|mark| mark.look().key),
        "markOf": nodes.map(mark_of).collect::<Value>(),
        "runs": runs.collect::<Vec<_>>(), "ranking": ranking(&tree),
        "edgeOf": column(&|node| node.edge.into()),
        "changeCounts": column(&|node| node.changes.into()),
        "readCounts": column(&|node| node.reads.into()),
        "edges": edges.collect::<Value>(),
        "census": census(recording).into_iter().map(|(mark, words)| json!([mark.look().key, words])).collect::<Value>(),
        "causes": causes.collect::<Value>(), "failures": failures.collect::<Value>(),
        "objectives": recording.objectives,
        "variables": recording.variables, "variablesLeftOut": recording.variables_left_out,
        "domains": recording.domains, "changes": recording.changes.as_flattened(),
        "readTexts": recording.read_texts, "reads": recording.reads, "nodesInDetail": recording.nodes_in_detail,
        "outline": recording.outline, "linesLeftOut": recording.lines_left_out,
        "places": places.collect::<Value>(), "files": recording.files,
    });
    document(include_str!("explorer.html"), &data, &TREE_SCRIPTS)
}

pub fn comparison_page(runs: &[Run], title: &str) -> String {
    let mut data = comparison::json(runs);
    data["title"] = title.into();
    document(include_str!("comparison.html"), &data, &COMPARISON_SCRIPTS)
}

fn document(body: &str, data: &Value, scripts: &[&str]) -> String {
    // Only a `<` can end a script element early, and in JSON it stands only in strings.
    let data = data.to_string().replace('<', "\\u003c");
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>clpzinc</title>
<style>
{style}</style>
</head>
<body>
{body}<script type="application/json" id="data">{data}</script>
<script>
"use strict";
{scripts}</script>
</body>
</html>
"#,
        style = include_str!("style.css"),
        scripts = scripts.join("\n"),
    )
}
