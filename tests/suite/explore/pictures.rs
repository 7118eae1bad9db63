//! The SVG and DOT of `explore`, and its limits.

use super::models::{SBDS, folder, statistic};
use crate::support::has_tool;

#[test]
fn pictures_have_the_nodes_that_solve_counts() {
    let folder = folder();
    for exploration in ["depth-first", "breadth-first", "iterative-deepening"] {
        let program = ["queens.mzn", "-Dn=6", "-a", "--goal", SBDS, "--exploration", exploration];
        let solved = folder.clpzinc(&[&["solve", "-s"], &program[..]].concat());
        for file in ["tree.svg", "tree.dot"] {
            folder.clpzinc(&[&["explore", "-o", file], &program[..]].concat()).answer();
        }
        let (svg, dot) = (folder.read("tree.svg"), folder.read("tree.dot"));
        let tree = svg.split("id=\"legend\"").next().unwrap();
        assert_eq!(tree.matches("<path class=").count(), statistic(&solved, "nodes"));
        assert_eq!(tree.matches("class=\"solution\"").count(), statistic(&solved, "solutions"));
        assert_eq!(dot.matches(" -> n").count() + 1, statistic(&solved, "nodes"));
        assert_eq!(dot.matches("style=dashed").count(), statistic(&solved, "restarts"));
        assert!(svg.contains(">q[1] = 2<") && dot.contains("label=\"q[1] = 2\""));
    }
}

#[test]
fn the_picture_in_the_manual_is_what_its_command_makes() {
    let (folder, example) = (folder(), concat!(env!("CARGO_MANIFEST_DIR"), "/examples/queens-sbds.clpzinc"));
    folder.clpzinc(&["explore", example, "-D", "n=6", "-a", "-o", "tree.svg"]).answer();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/tree.svg");
    let is_current = folder.read("tree.svg") == std::fs::read_to_string(path).unwrap();
    assert!(is_current, "run `clpzinc explore examples/queens-sbds.clpzinc -D n=6 -a -o docs/tree.svg`");
}

#[test]
fn the_limit_on_nodes_is_told_of() {
    let folder = folder();
    let run = folder.clpzinc(&["explore", "queens.mzn", "-Dn=8", "-a", "--max-nodes", "20", "-o", "tree.svg"]);
    assert!(run.answer().is_empty() && run.err.contains(": 20 nodes") && run.err.contains("limit of 20"), "{run:?}");
    assert!(folder.read("tree.svg").contains("limit of 20"));
}

#[test]
fn a_model_that_needs_no_search_has_an_empty_tree() {
    let folder = folder();
    folder.write("none.mzn", "var 1..2: x; constraint x > 5;");
    for file in ["tree.html", "tree.svg", "tree.dot"] {
        folder.clpzinc(&["explore", "none.mzn", "-o", file]).answer();
        assert!(folder.read(file).contains("Propagation alone refutes the model."));
    }
}

#[test]
fn text_of_the_model_stays_text() {
    let folder = folder();
    for file in ["tree.svg", "tree.dot"] {
        folder.clpzinc(&["explore", "hostile.clpzinc", "-a", "-o", file]).answer();
    }
    let (svg, dot) = (folder.read("tree.svg"), folder.read("tree.dot"));
    assert!(svg.contains("&lt;/script&gt;&lt;img") && svg.contains("&amp;amp;") && !svg.contains("<img"), "{svg}");
    assert!(dot.contains(r#"[label="tag = 'a\"b\\\\&amp;amp;'"]"#), "{dot}");
    if has_tool("python3", &["--version"]) {
        folder.run("python3", &["-c", "import xml.dom.minidom as xml; xml.parse('tree.svg')"]).answer();
    }
}

#[test]
fn an_unknown_format_is_a_wrong_call() {
    let run = folder().clpzinc(&["explore", "best.mzn", "-o", "tree.png"]);
    assert!(run.status == Some(2) && run.err.contains(".html, .svg or .dot"), "{run:?}");
}
