// The panel that describes one node.

const MOST_ROWS = 300;
const MOST_CLAUSE_LINES = 40;
const fileLines = data.files.map(([, text]) => text.split("\n"));

// A line of a file, with the part of it that lies in `range` marked.
function sourceLine(file, number, [firstLine, firstColumn, lastLine, lastColumn] = []) {
  const text = fileLines[file][number - 1] ?? "";
  const line = element("div", { class: "line", "data-number": number });
  if (!(firstLine <= number && number <= lastLine)) return filled(line, {}, [text]);
  const characters = [...text];
  const [start, end] = [number === firstLine ? firstColumn - 1 : 0, number === lastLine ? lastColumn - 1 : Infinity];
  const part = (from, to) => characters.slice(from, to).join("");
  return filled(line, {}, [part(0, start), element("mark", {}, [part(start, end)]), part(end)]);
}

function placeName(place) {
  const [file, [line]] = data.places[place];
  return `${data.files[file][0].split(/[/\\]/).at(-1)}:${line}`;
}

// The lines of the clause that a place stands in, with the place marked.
function sourceLines(place) {
  const [file, range, [, clauseStart, clauseEnd]] = data.places[place];
  const first = Math.max(clauseStart, range[0] - MOST_CLAUSE_LINES / 2);
  const length = Math.min(clauseEnd - first + 1, MOST_CLAUSE_LINES);
  return Array.from({ length }, (_, index) => sourceLine(file, first + index, range));
}

function showOrigin(place) {
  byId("origin").hidden = place === null;
  if (place === null) return;
  byId("place").textContent = `${data.places[place][2][0]}, at ${placeName(place)}`;
  byId("clause").replaceChildren(...sourceLines(place));
}

function showDomains(search, node) {
  if (node >= data.nodesInDetail) {
    byId("domains").replaceChildren();
    byId("domains-note").textContent = `Domains were kept for the first ${counted(data.nodesInDetail, "node")} only.`;
    return;
  }
  const [now, before] = [search.domains(node), search.domains(data.parents[node])];
  const hasChanged = (variable) => node > 0 && now[variable] !== before[variable];
  let variables = [...data.variables.keys()].filter((it) => data.variables[it].includes(byId("filter").value));
  const leftOut = Math.max(variables.length - MOST_ROWS, 0) + data.variablesLeftOut;
  if (!byId("filter").hidden)
    variables = [...variables.filter(hasChanged), ...variables.filter((it) => !hasChanged(it))];
  const row = (variable) =>
    element("tr", hasChanged(variable) ? { class: "changed" } : {}, [
      element("th", {}, [data.variables[variable]]),
      element("td", {}, [now[variable]]),
      element("td", { class: "before" }, hasChanged(variable) ? [`was ${before[variable]}`] : []),
    ]);
  byId("domains").replaceChildren(...variables.slice(0, MOST_ROWS).map(row));
  byId("domains-note").textContent = [
    search.mark(node).kind === "failure" ? "These are the domains as the failure left them." : "",
    leftOut > 0 ? `Not shown: ${counted(leftOut, "more variable")}.` : "",
  ]
    .join(" ")
    .trim();
}

// A row for each node, which selects it.
function decisionRows(search, nodes, select) {
  const leftOut = nodes.length - MOST_ROWS;
  const rows = nodes.slice(-MOST_ROWS).map((node) => {
    const row = element("button", { class: "choosable" }, [
      element("small", {}, [grouped(node + 1)]),
      search.label(node),
    ]);
    row.onclick = () => select(node);
    return row;
  });
  return leftOut > 0
    ? [element("p", { class: "faint" }, [`Not shown: ${counted(leftOut, "earlier decision")}.`]), ...rows]
    : rows;
}

function showPath(search, node, select) {
  const path = search.path(node);
  byId("way").hidden = path.length < 2;
  byId("path").replaceChildren(...decisionRows(search, path, select));
  byId("path").scrollTop = byId("path").scrollHeight;
}

function showNode(search, node, select) {
  const [edge, reads] = [search.edge(node), search.reads(node)];
  const objective = search.objectives.has(node) ? `, objective ${grouped(search.objectives.get(node))}` : "";
  const subtree = `Its subtree has ${counted(search.nodes[node], "node")} and ${counted(search.solutions[node], "solution")}.`;
  byId("node-title").textContent = `Node ${grouped(node + 1)}: ${search.mark(node).names[0]}${objective}`;
  byId("label").textContent = search.label(node);
  byId("subtree").textContent = [
    edge.isElse ? "Several alternatives are left." : "",
    search.nodes[node] > 1 ? subtree : "",
  ]
    .join(" ")
    .trim();
  showPath(search, node, select);
  showOrigin(edge.place);
  byId("reading").hidden = reads.length === 0;
  byId("reads").textContent = reads.join("\n");
  showDomains(search, node);
}
