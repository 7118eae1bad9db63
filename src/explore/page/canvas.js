// Draws the part of the tree that is in view. Nodes that would cover each other are drawn once, so the cost of a
// frame depends on the window more than on the tree.

const MARGIN = 44;
const LEAST_SCALE_FOR_TEXT = 0.5;
// So few are drawn large enough to find, however small the tree is.
const FEW_SOLUTIONS = 100;
const FOLDED_SHAPE = "M0-4l12 26h-24z";

function firstWhere(items, holds) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

class TreeCanvas {
  constructor(canvas, search, layout) {
    Object.assign(this, { canvas, search, layout, selected: 0, latest: search.size - 1, isFitted: true });
    this.shapes = KINDS.map(({ shape }) => new Path2D(shape));
    this.foldedShape = new Path2D(FOLDED_SHAPE);
    this.fit();
  }

  // A wide tree is squeezed more across than down, so that its levels stay apart.
  get scaleDown() {
    return Math.max(this.scale, Math.min(this.fittingDown, 1));
  }

  point(node) {
    const { x, level } = this.layout;
    return [this.left + x[node] * this.scale, this.top + level[node] * LEVEL_HEIGHT * this.scaleDown];
  }

  measure() {
    const { left, right, levels } = this.layout;
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.fittingDown = Math.max(this.height - 2 * MARGIN, 1) / (Math.max(levels.length - 1, 1) * LEVEL_HEIGHT);
    this.fitting = Math.min(Math.max(this.width - MARGIN, 1) / Math.max(right - left, 1), this.fittingDown, 1.5);
  }

  fit() {
    this.measure();
    [this.scale, this.top, this.isFitted] = [this.fitting, MARGIN, true];
    this.left = this.width / 2 - ((this.layout.left + this.layout.right) / 2) * this.scale;
    this.redraw();
  }

  // Lays the tree out again, with `anchor` staying where it is on the screen.
  rearrange(anchor) {
    const before = this.layout.level[anchor] >= 0 ? this.point(anchor) : null;
    this.layout.arrange();
    this.measure();
    if (this.isFitted) return this.fit();
    const after = this.point(anchor);
    if (before) this.pan(before[0] - after[0], before[1] - after[1]);
    this.redraw();
  }

  pan(across, down) {
    [this.left, this.top, this.isFitted] = [this.left + across, this.top + down, false];
    this.redraw();
  }

  zoom(factor, [x, y]) {
    const [across, down] = [this.scale, this.scaleDown];
    this.scale = Math.min(Math.max(across * factor, Math.min(this.fitting / 2, across)), 4);
    this.pan((x - this.left) * (1 - this.scale / across), (y - this.top) * (1 - this.scaleDown / down));
  }

  bringIntoView(node) {
    const [x, y] = this.point(node);
    const shift = (at, extent) => (at < 12 || at > extent - 12 ? extent / 2 - at : 0);
    if (shift(x, this.width) || shift(y, this.height)) this.pan(shift(x, this.width), shift(y, this.height));
  }

  // The node nearest to a point, if one is near.
  nodeAt([x, y]) {
    const row = this.layout.levels[Math.round((y - this.top) / (LEVEL_HEIGHT * this.scaleDown))] ?? [];
    const next = firstWhere(row, (node) => this.point(node)[0] >= x);
    const distance = (node) => Math.abs(this.point(node)[0] - x);
    const near = row.slice(Math.max(next - 1, 0), next + 1).filter((node) => distance(node) < Math.max(30 * this.scale, 12));
    return near.sort((a, b) => distance(a) - distance(b))[0];
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.frame = undefined;
    const { canvas, layout } = this;
    [canvas.width, canvas.height] = [this.width * devicePixelRatio, this.height * devicePixelRatio];
    const pen = (this.pen = canvas.getContext("2d"));
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.hasText = this.scale >= LEAST_SCALE_FOR_TEXT;
    this.markScale = Math.max(this.scale, Math.min(0.5, this.scaleDown));

    const spacing = LEVEL_HEIGHT * this.scaleDown;
    const last = Math.min(layout.levels.length - 1, Math.ceil((this.height - this.top) / spacing) + 1);
    const rows = [];
    for (let level = Math.max(0, Math.floor(-this.top / spacing)); level <= last; level += Math.ceil(0.5 / spacing)) {
      rows.push(this.inView(layout.levels[level]));
    }
    const nodes = rows.flat();
    const [explored, ahead] = [nodes.filter((it) => it <= this.latest), nodes.filter((it) => it > this.latest)];
    pen.globalAlpha = 0.13;
    this.drawEdges(ahead);
    this.drawNodes(ahead);
    pen.globalAlpha = 1;
    this.drawEdges(explored);
    this.drawLaterRuns();
    this.drawNodes(explored);
    this.drawSelection();
  }

  // The nodes of a level whose edges can be seen, without those that a neighbour would cover.
  inView(row) {
    const { x } = this.layout;
    const reach = (LONGEST_LABEL / 2) * CHARACTER_WIDTH;
    const [left, right] = [-this.left / this.scale - reach, (this.width - this.left) / this.scale + reach];
    const xAbove = (node) => (this.search.above[node] < 0 ? x[node] : x[this.search.above[node]]);
    const first = firstWhere(row, (node) => Math.max(x[node], xAbove(node)) >= left);
    const end = firstWhere(row, (node) => Math.min(x[node], xAbove(node)) > right);
    const lastOfKind = KINDS.map(() => -Infinity);
    return row.slice(first, end).filter((node) => {
      const kind = data.kinds[node];
      if ((x[node] - lastOfKind[kind]) * this.scale < 2) return false;
      lastOfKind[kind] = x[node];
      return true;
    });
  }

  traceEdge(node) {
    const [from, [x, y]] = [this.point(data.parents[node]), this.point(node)];
    this.pen.moveTo(...from);
    this.pen.lineTo(x, this.hasText && !this.search.edge(node).isNextRun ? y - 28 * this.scale : y);
  }

  stroke(nodes, colour, width, dashes = []) {
    const { pen } = this;
    [pen.strokeStyle, pen.lineWidth] = [colour, width];
    pen.setLineDash(dashes);
    // One path of many crossing lines is far slower to draw than many paths.
    for (const node of nodes) {
      pen.beginPath();
      this.traceEdge(node);
      pen.stroke();
    }
  }

  drawEdges(nodes) {
    const edges = nodes.filter((node) => node > 0 && !this.search.edge(node).isNextRun);
    this.stroke(edges, "#9aa3ad", this.hasText ? 1.2 * this.scale : 0.7);
  }

  drawLaterRuns() {
    const isSeen = (node) => {
      const [from, to] = [this.point(data.parents[node])[0], this.point(node)[0]];
      return node <= this.latest && to > 0 && from < this.width && to - from > 2;
    };
    this.stroke(this.layout.laterRuns.filter(isSeen), "#9aa3ad", 1.2, [5, 4]);
  }

  drawSelection() {
    if (!(this.layout.level[this.selected] >= 0)) return;
    const { pen } = this;
    const path = [];
    for (let node = this.selected; node > 0; node = data.parents[node]) path.push(node);
    this.stroke(path, "#e8a200", 3);
    pen.beginPath();
    pen.arc(...this.point(this.selected), Math.max(12 * this.markScale, 9), 0, 2 * Math.PI);
    pen.fillStyle = "#ffe9a8";
    pen.fill();
    pen.stroke();
    this.drawNodes([this.selected, ...(this.hasText ? path.map((node) => data.parents[node]) : [])], false);
  }

  drawNodes(nodes, withTexts = true) {
    const { pen, layout, search } = this;
    const isSolution = (node) => data.kinds[node] === SOLUTION;
    const solutionScale = Math.max(this.markScale, nodes.filter(isSolution).length <= FEW_SOLUTIONS ? 0.7 : 0);
    pen.textAlign = "center";
    for (const node of [...nodes.filter((it) => !isSolution(it)), ...nodes.filter(isSolution)]) {
      const [kind, scale] = [data.kinds[node], isSolution(node) ? solutionScale : this.markScale];
      pen.save();
      pen.translate(...this.point(node));
      pen.scale(scale, scale);
      if (layout.isFolded[node]) {
        pen.fillStyle = KINDS[search.solutions[node] ? SOLUTION : search.isOpen[node] ? PRUNED : FAILURE].colour;
        pen.fill(this.foldedShape);
      } else {
        pen.fillStyle = KINDS[kind].colour;
        pen.fill(this.shapes[kind]);
      }
      if (this.hasText && withTexts) this.drawTexts(node);
      pen.restore();
    }
  }

  drawTexts(node) {
    const { pen, layout, search } = this;
    const write = (text, y, style, colour) => {
      [pen.font, pen.fillStyle] = [`${style} "DejaVu Sans Mono", Menlo, Consolas, monospace`, colour];
      pen.fillText(text, 0, y);
    };
    const { isElse, isNextRun } = search.edge(node);
    if (isElse || isNextRun) write(layout.label(node), -15, "italic 13px", "#66707c");
    else write(layout.label(node), -15, "13px", "#1c232b");
    if (layout.isFolded[node]) write(String(search.nodes[node]), 33, "10px", "#66707c");
    else if (search.objectives.has(node)) write(String(search.objectives.get(node)), 24, "bold 13px", "#1c232b");
  }
}
