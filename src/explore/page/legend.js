// The legend, which names all that this tree can show however it is folded.

function icon(content) {
  return graphic("svg", { width: 24, height: 24, viewBox: "-12 -12 24 24" }, content);
}

const markIcon = ({ outline, colour, letter }) =>
  icon([graphic("path", { d: `M0 0${outline}`, fill: colour }), graphic("text", { y: 4, class: "letter" }, [letter])]);
const strokeIcon = (d, attributes) => icon([graphic("path", { d, fill: "none", ...attributes })]);

function showLegend(search) {
  const entry = (symbol, name, attributes = {}) => element("span", attributes, [symbol, name]);
  const counts = [element("b", { id: "count-nodes" }, [counted(search.size, "node")])];
  for (const [key, words] of data.census) counts.push(entry(markIcon(MARKS[key]), words, { id: `count-${key}` }));
  filled(byId("counts"), {}, [...counts, element("span", { class: "faint" }, [`status: ${data.status}`])]);

  const [hasSolutions, hasRuns] = [search.solutionNodes.length > 0, search.runs.size > 0];
  const subtree = (mark) => entry(markIcon(mark), mark.names[0]);
  const entries = [
    subtree(MARKS.failed),
    search.isUnfinished.includes(1) && subtree(MARKS.unfinished),
    hasSolutions && subtree(MARKS.solved),
    entry(strokeIcon("M-10-6h20v12h-20z", { stroke: FAINT, "stroke-dasharray": "2 2" }), "folded path"),
    hasSolutions &&
      entry(strokeIcon("M-11 0h22", { stroke: MARKS.solution.colour, "stroke-width": 2.6 }), "way to a solution"),
    hasRuns && entry(strokeIcon("M-11 0h22", { stroke: EDGE, "stroke-dasharray": "5 4" }), "next run"),
    failures.size > 0 &&
      entry(
        strokeIcon(SHAPES.circle, { stroke: BLAMED, fill: BLAMED_FILL, "stroke-width": 2 }),
        "decision that the selected failure rests on",
      ),
    element("span", {}, [`Under a triangle: its nodes${hasSolutions ? ", and ◆ its solutions" : ""}.`]),
    search.objectives.size > 0 && element("span", {}, ["Under a diamond: its objective."]),
  ];
  if (search.size > 1) filled(byId("legend"), {}, entries.filter(Boolean));
}
