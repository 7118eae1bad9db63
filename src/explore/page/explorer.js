// Joins the parts of the page to the pointer and the keyboard.

const ZOOM_STEP = 1.5;
const LEAST_DRAG = 4;
const VARIABLES_WITHOUT_FILTER = 30;

const search = new Search();
const layout = new Layout(search);
showHeading();
const view = new TreeCanvas(byId("tree"), search, layout);
let strategy, rankings;
// The failures that a row of the rankings has marked.
let markedNodes = [];

function showHeading() {
  byId("goal").textContent = data.goal && `:- ${data.goal}.`;
  [byId("notice").textContent, byId("notice").hidden] = [data.notice, !data.notice];
  byId("show-strategy").parentNode.hidden = data.outline.length === 0;
  byId("filter").hidden = data.variables.length <= VARIABLES_WITHOUT_FILTER;
  byId("time").max = search.size;
  byId("panels").hidden = failures.size === 0;
  showLegend(search);
}

function showObjective() {
  const points = data.objectives.map(([node, value]) => [node + 1, value]);
  const series = [{ points, end: search.size, dashes: "none", colour: MARKS.solution.colour, shape: SHAPES.diamond }];
  const onPoint = (index) => select(data.objectives[index][0]);
  byId("objective").hidden = false;
  byId("objective").append(stepPlot(series, { width: 338, height: 200, xTitle: "nodes", leastXStep: 1, onPoint }));
}

function setLatest(node) {
  [view.latest, byId("time").value] = [node, node + 1];
  byId("moment").textContent = `${grouped(node + 1)} of ${grouped(search.size)}`;
}

function select(node) {
  if (!(node >= 0 && node < search.size)) return;
  if (!layout.pieces.has(node)) {
    layout.folding.reveal(node);
    view.rearrange(view.selected);
  }
  if (node > view.latest) setLatest(node);
  [view.selected, view.isOverview] = [node, false];
  view.bringIntoView(node);
  view.redraw();
  describe(node);
}

function describe(node) {
  view.blamed = decisionsOf(failures.get(node));
  showNode(search, node, select);
  showFailure(search, node, select);
}

// Shows the tree as it was when the search had just explored `node`.
function stepTo(node) {
  if (!(node >= 0 && node < search.size)) return;
  setLatest(node);
  select(node);
}

function sideways(offset) {
  const piece = layout.holder(view.selected);
  const row = layout.levels[piece.level];
  select(row[row.indexOf(piece) + offset]?.node);
}

function toggle(node) {
  layout.folding.toggle(layout.holder(node));
  view.rearrange(node);
}

function refold(change) {
  change();
  view.rearrange(0);
  view.fit();
  select(layout.holder(view.selected).node);
}

function showOverview() {
  view.overview();
  select(layout.holder(view.selected).node);
}

function nextSolution() {
  select(search.solutionNodes.find((node) => node > view.selected) ?? search.solutionNodes[0]);
}

function nextMarked() {
  inspect(markedNodes.find((node) => node > view.selected) ?? markedNodes[0]);
}

// Selects a node, and brings its panel to the front.
function inspect(node) {
  if (node === undefined) return;
  showRankings(false);
  select(node);
}

function spotlight(name, nodes) {
  markedNodes = nodes ?? [];
  byId("spotlight").hidden = !nodes;
  byId("spotlit").textContent = nodes ? `◯ ${counted(nodes.length, "failure")}: ${name}` : "";
  view.spotlight(nodes);
}

// Shows the first or the second of two views, each of which has a button.
function alternate(views, isSecond) {
  views.forEach((id, position) => {
    byId(id).hidden = position !== Number(isSecond);
    byId(`show-${id}`).setAttribute("aria-pressed", !byId(id).hidden);
  });
}

function showRankings(isShown) {
  if (failures.size === 0) return;
  if (isShown) rankings ??= new Rankings(spotlight);
  alternate(["details", "rankings"], isShown);
}

function showStrategy(isShown) {
  alternate(["search", "strategy"], isShown);
  if (!isShown) return;
  strategy ??= new StrategyView(search);
  const line = search.size > 0 ? search.edge(view.selected).line : null;
  if (line !== null) strategy.show(line);
}

function listenToPointer(canvas) {
  const place = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  let [last, hasDragged] = [null, false];
  canvas.onpointerdown = (event) => {
    [last, hasDragged] = [place(event), false];
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    const here = place(event);
    if (last === null) return;
    hasDragged ||= Math.hypot(here[0] - last[0], here[1] - last[1]) > LEAST_DRAG;
    if (!hasDragged) return;
    view.pan(here[0] - last[0], here[1] - last[1]);
    last = here;
  };
  canvas.onpointerup = canvas.onpointercancel = () => (last = null);
  canvas.onclick = (event) => hasDragged || inspect(view.nodeAt(place(event)));
  canvas.ondblclick = (event) => view.nodeAt(place(event)) === undefined || toggle(view.selected);
  const onWheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    view.zoom(ZOOM_STEP ** ((-event.deltaY * pixels) / 120), place(event));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

function listenToKeysAndButtons() {
  const zoom = (factor) => () => view.zoom(factor, view.point(view.selected));
  const buttons = {
    back: ["p", () => stepTo(view.selected - 1)],
    forward: ["n", () => stepTo(view.selected + 1)],
    "next-solution": ["s", nextSolution],
    "next-marked": ["m", nextMarked],
    unmark: ["escape", () => rankings?.clear()],
    collapse: ["c", () => refold(() => layout.folding.foldFailures())],
    expand: ["e", () => refold(() => layout.folding.keepOnly(() => true))],
    overview: ["o", showOverview],
    fit: ["0", () => view.fit()],
  };
  const keys = new Map([
    ...Object.values(buttons),
    ["arrowup", () => select(search.above[view.selected])],
    ["arrowdown", () => select(search.below[view.selected][0])],
    ["arrowleft", () => sideways(-1)],
    ["arrowright", () => sideways(1)],
    ["enter", () => toggle(view.selected)],
    ["f", () => showRankings(byId("rankings").hidden)],
    ["home", () => stepTo(0)],
    ["end", () => stepTo(search.size - 1)],
    ["+", zoom(ZOOM_STEP)],
    ["=", zoom(ZOOM_STEP)],
    ["-", zoom(1 / ZOOM_STEP)],
  ]);
  for (const [id, [, action]] of Object.entries(buttons)) byId(id).onclick = action;
  document.onkeydown = (event) => {
    const action = keys.get(event.key.toLowerCase());
    const isForControl = event.target.matches?.(event.key === "Enter" ? "input, button" : "input");
    if (!action || isForControl || event.ctrlKey || event.metaKey || event.altKey || byId("search").hidden) return;
    event.preventDefault();
    action();
  };
  byId("time").oninput = (event) => stepTo(event.target.valueAsNumber - 1);
  byId("filter").oninput = () => showDomains(search, view.selected);
}

byId("show-search").onclick = () => showStrategy(false);
byId("show-strategy").onclick = () => showStrategy(true);
byId("show-details").onclick = () => showRankings(false);
byId("show-rankings").onclick = () => showRankings(true);
if (search.size === 0) {
  byId("controls").hidden = document.querySelector("aside").hidden = true;
} else {
  if (data.objectives.length > 0) showObjective();
  setLatest(search.size - 1);
  describe(0);
  view.resize();
  listenToPointer(view.canvas);
  listenToKeysAndButtons();
  new ResizeObserver(() => byId("search").hidden || view.resize()).observe(view.canvas);
}
