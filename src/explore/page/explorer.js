// Joins the parts of the page to the pointer and the keyboard.

const ZOOM_STEP = 1.5;
const LEAST_DRAG = 4;
const VARIABLES_WITHOUT_FILTER = 30;

const search = new Search();
const layout = new Layout(search);
showHeading();
const view = new TreeCanvas(byId("tree"), search, layout);
let strategy;

function showHeading() {
  byId("goal").textContent = data.goal && `:- ${data.goal}.`;
  [byId("notice").textContent, byId("notice").hidden] = [data.notice, !data.notice];
  byId("show-strategy").parentNode.hidden = data.outline.length === 0;
  byId("filter").hidden = data.variables.length <= VARIABLES_WITHOUT_FILTER;
  byId("time").max = search.size;
  const icon = (d, fill) => graphic("svg", { width: 18, height: 18, viewBox: "-10 -10 20 20" }, [graphic("path", { d, fill })]);
  const legend = [element("b", { id: "count-nodes" }, [counted(search.size, "node")])];
  KINDS.forEach(({ name, shape, colour }, kind) => {
    const count = data.kinds.filter((it) => it === kind).length;
    if (count > 0 || kind !== PRUNED) legend.push(element("span", { id: `count-${kind}` }, [icon(shape, colour), counted(count, name)]));
  });
  legend.push(element("span", {}, [icon(SHAPES.triangle, KINDS[FAILURE].colour), "collapsed subtree"]));
  filled(byId("legend"), {}, [...legend, element("span", { class: "faint" }, [`status: ${data.status}`])]);
}

function showObjective() {
  const points = data.objectives.map(([node, value]) => [node + 1, value]);
  const series = [{ points, end: search.size, dashes: "none", ...KINDS[SOLUTION] }];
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
  if (layout.reveal(node)) view.rearrange(view.selected);
  if (node > view.latest) setLatest(node);
  view.selected = node;
  view.bringIntoView(node);
  view.redraw();
  showNode(search, node);
}

// Shows the tree as it was when the search had just explored `node`.
function stepTo(node) {
  if (!(node >= 0 && node < search.size)) return;
  setLatest(node);
  select(node);
}

function sideways(offset) {
  const row = layout.levels[layout.level[view.selected]];
  select(row[row.indexOf(view.selected) + offset]);
}

function toggle(node) {
  if (search.nodes[node] === 1) return;
  layout.isFolded[node] ^= 1;
  view.rearrange(node);
}

function refold(change) {
  change();
  view.rearrange(0);
  let node = view.selected;
  while (layout.level[node] < 0) node = search.above[node];
  select(node);
}

function nextSolution() {
  const next = data.kinds.indexOf(SOLUTION, view.selected + 1);
  select(next >= 0 ? next : data.kinds.indexOf(SOLUTION));
}

function showStrategy(isShown) {
  [byId("search").hidden, byId("strategy").hidden] = [isShown, !isShown];
  byId("show-search").setAttribute("aria-pressed", !isShown);
  byId("show-strategy").setAttribute("aria-pressed", isShown);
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
  canvas.onclick = (event) => hasDragged || select(view.nodeAt(place(event)));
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
    collapse: ["c", () => refold(() => layout.foldFailures())],
    expand: ["e", () => refold(() => layout.isFolded.fill(0))],
    fit: ["0", () => view.fit()],
  };
  const keys = new Map([
    ...Object.values(buttons),
    ["arrowup", () => select(search.above[view.selected])],
    ["arrowdown", () => select(search.below[view.selected][0])],
    ["arrowleft", () => sideways(-1)],
    ["arrowright", () => sideways(1)],
    ["enter", () => toggle(view.selected)],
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
if (search.size === 0) {
  byId("controls").hidden = document.querySelector("aside").hidden = true;
} else {
  if (data.objectives.length > 0) showObjective();
  setLatest(search.size - 1);
  showNode(search, 0);
  listenToPointer(view.canvas);
  listenToKeysAndButtons();
  new ResizeObserver(() => {
    if (byId("search").hidden) return;
    view.measure();
    if (view.isFitted) view.fit();
    view.redraw();
  }).observe(view.canvas);
}
