//! The pages in headless Chromium. A script that is added to a page works it, and leaves its findings in the markup.

use std::os::unix::fs::MetadataExt;

use serde_json::{Value, json};

use super::models::{SBDS, folder, statistic};
use crate::support::{Folder, has_tool};

const HARNESS: &str = r#"
    const text = (id) => document.getElementById(id).textContent;
    const rows = (id) => [...document.getElementById(id).rows].map((row) => [...row.cells].map((it) => it.textContent));
    const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    function click(node) {
        const [[x, y], box] = [view.point(node), view.canvas.getBoundingClientRect()];
        view.canvas.dispatchEvent(new MouseEvent("click", { clientX: box.left + x, clientY: box.top + y }));
    }
    // The texts on the canvas.
    function written() {
        const [texts, pen] = [[], view.canvas.getContext("2d")];
        pen.fillText = (text) => texts.push(text);
        view.draw();
        return texts;
    }
    function report(findings) {
        const hex = [...new TextEncoder().encode(JSON.stringify(findings))].map((it) => it.toString(16).padStart(2, "0"));
        document.body.dataset.findings = hex.join("");
    }
"#;

/// What `script` gave to `report`, or `None` without Chromium. Any message on the console is a failure.
fn browse(folder: &Folder, page: &str, script: &str) -> Option<Value> {
    if !has_tool("chromium", &["--version"]) {
        return None;
    }
    folder.write("test.html", format!("{}<script>{HARNESS}{script}</script>", folder.read(page)));
    let profile = format!("--user-data-dir={}", folder.path("profile").display());
    let address = format!("file://{}", folder.path("test.html").display());
    let mut arguments = vec![
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--enable-logging=stderr",
        "--window-size=1400,900",
        "--dump-dom",
        &profile,
        &address,
    ];
    // Chromium does not start as root with its sandbox on.
    if folder.path("test.html").metadata().unwrap().uid() == 0 {
        arguments.push("--no-sandbox");
    }
    let run = folder.run("chromium", &arguments);
    assert_eq!(run.err.lines().find(|line| line.contains(":CONSOLE")), None);
    let hex = run.answer().split("data-findings=\"").nth(1).unwrap().split('"').next().unwrap();
    let bytes: Vec<u8> =
        (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
    Some(serde_json::from_slice(&bytes).unwrap())
}

#[test]
fn the_page_for_queens_under_sbds_agrees_with_solve() {
    let (folder, program) = (folder(), ["queens.mzn", "-Dn=7", "-a", "--goal", SBDS]);
    let solved = folder.clpzinc(&[&["solve", "-s"], &program[..]].concat());
    folder.clpzinc(&[&["explore", "-o", "tree.html"], &program[..]].concat()).answer();
    let script = r#"
        press("e");
        const visible = () => layout.levels.flat().length;
        const found = { nodes: text("count-nodes"), solutions: text("count-solution"), drawn: visible(), boards: [] };
        click(1);
        Object.assign(found, { label: text("label"), domains: rows("domains"), place: text("place") });
        search.solutionNodes.forEach((node) => {
            click(node);
            found.boards.push(`[${rows("domains").map((row) => row[1]).join(", ")}]`);
        });
        press("c");
        found.folded = visible();
        ["Home", "n", "n", "ArrowUp", "+", "e"].forEach(press);
        view.draw();
        Object.assign(found, { moment: text("moment"), selected: text("node-title"), unfolded: visible() });
        document.getElementById("show-strategy").click();
        found.line = document.querySelector(".current").firstChild.textContent;
        report(found);"#;
    let Some(found) = browse(&folder, "tree.html", script) else { return };
    let nodes = statistic(&solved, "nodes");
    assert_eq!(found["nodes"], format!("{nodes} nodes"));
    assert_eq!(found["solutions"], format!("{} solutions", statistic(&solved, "solutions")));
    assert_eq!(found["boards"], json!(solved.solutions()));
    assert_eq!([&found["label"], &found["line"]], ["q[1] = 1"; 2]);
    assert_eq!([&found["domains"][0][0], &found["domains"][0][1]], ["q[1]", "1"]);
    assert_eq!(found["domains"][2], json!(["q[3]", "{2, 4..7}", "was 1..7"]));
    assert!(found["place"].as_str().unwrap().starts_with("the goal, at "), "{found}");
    assert!(found["drawn"] == nodes && found["unfolded"] == nodes && found["folded"].as_u64() < Some(nodes as u64));
    assert_eq!(found["moment"], format!("3 of {nodes}"));
    assert_eq!(found["selected"], "Node 2: choice");
}

#[test]
fn a_page_opens_with_every_label_and_keeps_those_of_the_selected_path() {
    let folder = folder();
    folder.clpzinc(&["explore", "queens.mzn", "-Dn=8", "-a", "--goal", SBDS, "-o", "tree.html"]).answer();
    let script = r#"
        const unwritten = (labels, texts = written()) => labels.filter((it) => it && !texts.includes(it));
        const pieces = () => layout.levels.flat();
        const total = () => pieces().reduce((sum, it) => sum + (it.form === NODE ? 1 : it.nodes), 0);
        const found = { atFirst: unwritten(pieces().map((it) => layout.label(it))), totals: [total()] };
        for (let piece; (piece = pieces().find((it) => it.form !== NODE)); found.totals.push(total())) toggle(piece.node);
        found.unfolded = pieces().length;
        ["e", "s"].forEach(press);
        const path = search.path(view.selected).map((node) => search.edge(node).label);
        report({ ...found, onPath: unwritten(path), listed: [...byId("path").children].map((it) => it.lastChild.data) });"#;
    let Some(found) = browse(&folder, "tree.html", script) else { return };
    assert_eq!([&found["atFirst"], &found["onPath"]], [&json!([]); 2]);
    assert_eq!(found["listed"], json!(["q[1] = 1", "not (q[2] = 3)", "not (q[2] = 4)", "q[2] = 5", "q[3] = 8"]));
    let totals = found["totals"].as_array().unwrap();
    assert!(totals.len() > 1 && totals.iter().all(|total| *total == found["unfolded"]), "{found}");
}

/// Under `a = 1` the three `x` cannot differ, whatever `idle` is.
const CLASH: &str = r#"var 1..2: a; var 1..2: idle; array[1..3] of var 1..3: x;
constraint forall(i in 1..3)(x[i] <= a + 1);
constraint :: "apart" forall(i, j in 1..3 where i < j)(x[i] != x[j]);
solve :: int_search([a, idle] ++ x, input_order, indomain_min) satisfy;"#;

#[test]
fn a_click_on_a_failure_shows_its_constraint_and_the_decisions_behind_it() {
    let folder = folder();
    folder.write("clash.mzn", CLASH);
    folder.clpzinc(&["explore", "clash.mzn", "--learning", "off", "-o", "tree.html"]).answer();
    let script = r#"
        const ranked = (id) => [...byId(id).querySelectorAll(".ranked")];
        const cells = (row) => [...row.childNodes].map((it) => it.textContent);
        click(3);
        const found = {
            words: ["node-title", "cause", "values", "grounds-note"].map(text),
            constraint: byId("constraint").querySelector("mark").textContent,
            listed: [...byId("grounds").children].map(cells),
            marked: view.blamed,
        };
        byId("show-rankings").click();
        Object.assign(found, { constraints: ranked("by-constraint").map(cells), variables: ranked("by-variable").map(cells) });
        ranked("by-constraint")[0].click();
        const spotlit = () => layout.levels.flat().reduce((sum, piece) => sum + view.markedIn(piece), 0);
        found.spotlit = [spotlit(), (press("c"), spotlit()), (press("m"), view.selected), (press("Escape"), spotlit())];
        report(found);"#;
    let Some(found) = browse(&folder, "tree.html", script) else { return };
    let grounds = "It rests on 2 of the 3 decisions on its path.";
    assert_eq!(found["words"], json!(["Node 4: failure", "\"apart\" at clash.mzn:3", "where i = 2, j = 3", grounds]));
    assert_eq!(found["constraint"], "x[i] != x[j]");
    assert_eq!([&found["listed"], &found["marked"]], [&json!([["2", "a = 1"], ["4", "x[1] = 1"]]), &json!([1, 3])]);
    assert_eq!(found["constraints"], json!([["4", "apartclash.mzn:3"], ["4", "i = 2, j = 3"]]));
    assert_eq!(found["variables"], json!([["2", "x[2]"], ["2", "x[3]"]]));
    assert_eq!(found["spotlit"], json!([4, 4, 3, 0]));
}

#[test]
fn the_and_or_tree_counts_the_nodes_that_each_line_led_to() {
    let folder = folder();
    folder.write(
        "steps.clpzinc",
        "var 1..40: x; var 1..4: y;
        steps(N) :- if N < 40 then (x <= N ; x > N, steps(N + 1)) endif.
        :- steps(1), int_search([y], input_order, indomain_min).",
    );
    folder.clpzinc(&["explore", "steps.clpzinc", "-a", "-o", "tree.html"]).answer();
    let script = r#"
        byId("show-strategy").click();
        const lines = [...byId("outline").querySelectorAll(".row")];
        const starts = lines.map((row) => row.getBoundingClientRect().left);
        const cells = lines.map((row) => [...row.children].map((it) => it.textContent));
        report([Math.max(...starts) < 100, cells.slice(1, 4), cells.at(-1)]);"#;
    let Some(found) = browse(&folder, "tree.html", script) else { return };
    // Each of the 40 values of x has a node, and 6 under it for y. Another 38 nodes leave several values of x.
    let first = json!([["or", "", "318"], ["x <= 1", "1", "7"], ["and", "1", "311"]]);
    assert_eq!(found, json!([true, first, ["int_search([y], input_order, indomain_min)", "240", "240"]]));
}

#[test]
fn time_is_compared_on_a_logarithmic_axis() {
    let folder = folder();
    folder.clpzinc(&["compare", "best.mzn", "--goal", "labeling(y, 1, 4)", "-o", "runs.html"]).answer();
    let script = r#"
        Object.assign(series[0], { points: [[0.01, 1], [0.1, 2], [1, 3], [10, 4]], end: 10 });
        const gaps = () => {
            byId("logarithmic").click();
            const places = [...document.querySelectorAll(".point")].map((it) => it.getBoundingClientRect().left);
            return Math.round((places[3] - places[2]) / (places[2] - places[1]));
        };
        report([byId("logarithmic").checked, gaps(), gaps()]);"#;
    let Some(found) = browse(&folder, "runs.html", script) else { return };
    assert_eq!(found, json!([true, 10, 1]));
}

#[test]
fn text_of_the_model_stays_text() {
    let folder = folder();
    folder.clpzinc(&["explore", "hostile.clpzinc", "-a", "-o", "tree.html"]).answer();
    let script = r#"
        click(2);
        document.getElementById("show-strategy").click();
        report([text("label"), text("sources").includes("\x3c!-- \x3cscript>"), document.images.length]);"#;
    let Some(found) = browse(&folder, "tree.html", script) else { return };
    assert_eq!(found, json!(["tag = '</script><img src=x onerror=alert(1)>'", true, 0]));
}

#[test]
fn objectives_are_plotted() {
    let (folder, goal) = (folder(), "labeling(x, 1, 4) /* </script> */");
    folder.clpzinc(&["explore", "best.mzn", "--goal", goal, "--optimisation", "restart", "-o", "tree.html"]).answer();
    folder.clpzinc(&["compare", "best.mzn", "--goal", goal, "--goal", "labeling(y, 1, 4)", "-o", "runs.html"]).answer();
    let points = r#"[...document.querySelectorAll(".point")].map((point) => point.textContent)"#;
    let script = format!("report([{points}, written().includes('run 2')]);");
    let Some(found) = browse(&folder, "tree.html", &script) else { return };
    assert_eq!(found, json!([["6", "7", "8", "9"], true]));
    let script = format!(r#"report([{points}.slice(-2), rows("runs")[1].slice(1, 4)]);"#);
    assert_eq!(browse(&folder, "runs.html", &script).unwrap(), json!([["9", "9"], [goal, "optimal", "9"]]));
}
