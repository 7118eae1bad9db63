// The window on the tree: where it stands, how large the tree is in it, and what is under the pointer.

const MARGIN = 44;
// From this scale on, texts shrink and grow with the tree, so there is room for all.
const READABLE = 0.7;
// The least scale of the overview unless the window is low, and that of the texts in a tree too small for all.
const COMFORTABLE = 0.85;
const SMALL_WINDOW = 480;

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
    Object.assign(this, { canvas, search, layout, selected: 0, latest: search.size - 1, blamed: [], marked: null });
    this.overview();
  }

  // A wide tree is squeezed more across than down, so that its levels stay apart.
  get scaleDown() {
    return Math.max(this.scale, Math.min(this.fittingDown, 1));
  }

  get spacing() {
    return LEVEL_HEIGHT * this.scaleDown;
  }

  place({ x, level }) {
    return [this.left + x * this.scale, this.top + level * this.spacing];
  }

  point(node) {
    return this.place(this.layout.holder(node));
  }

  // Marks some nodes, or none.
  spotlight(nodes) {
    const isMarked = new Set(nodes);
    this.marked = nodes ? this.search.totals((node) => isMarked.has(node)) : null;
    this.redraw();
  }

  // How many marked nodes a piece stands for. They are all leaves.
  markedIn({ node, form, members, end }) {
    const { marked } = this;
    if (!marked || (form === NODE && this.search.nodes[node] > 1)) return 0;
    return form === RUNS
      ? members.reduce((sum, run) => sum + marked[run], 0)
      : marked[node] - (form === PATH ? marked[end] : 0);
  }

  measure() {
    const { left, right, levels } = this.layout;
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.room = [Math.max(this.width - MARGIN, 1), Math.max(this.height - 2 * MARGIN, 1)];
    this.fittingDown = this.room[1] / (Math.max(levels.length - 1, 1) * LEVEL_HEIGHT);
    this.fitting = Math.min(this.room[0] / Math.max(right - left, 1), this.fittingDown, 1.5);
  }

  // Folds the tree until all of it is in the window and can be read.
  overview() {
    this.measure();
    const scale = this.height < SMALL_WINDOW ? READABLE : COMFORTABLE;
    // Rounding must not take the scale below that.
    this.layout.overview(...this.room.map((extent) => (extent - 1) / scale));
    this.fit();
    this.isOverview = true;
  }

  fit() {
    this.measure();
    [this.scale, this.top, this.isFitted] = [this.fitting, MARGIN, true];
    this.left = this.width / 2 - ((this.layout.left + this.layout.right) / 2) * this.scale;
    this.redraw();
  }

  resize() {
    if (this.width === this.canvas.clientWidth && this.height === this.canvas.clientHeight) return;
    if (this.isOverview) this.overview();
    else if (this.isFitted) this.fit();
    this.measure();
    // At once, or the old picture would be stretched for a frame.
    this.draw();
  }

  // Lays the tree out again, with the node `anchor` staying where it is on the screen. A tree that filled the window
  // still does, unless that would cost it its texts.
  rearrange(anchor) {
    const before = this.point(anchor);
    this.isOverview = false;
    this.layout.arrange();
    this.measure();
    if (this.isFitted && (this.fitting >= READABLE || this.scale < READABLE)) return this.fit();
    const after = this.point(anchor);
    this.pan(before[0] - after[0], before[1] - after[1]);
  }

  pan(across, down) {
    Object.assign(this, { left: this.left + across, top: this.top + down, isFitted: false, isOverview: false });
    this.redraw();
  }

  zoom(factor, [x, y]) {
    const [across, down] = [this.scale, this.scaleDown];
    this.scale = Math.min(Math.max(across * factor, Math.min(this.fitting / 2, across)), 4);
    this.pan((x - this.left) * (1 - this.scale / across), (y - this.top) * (1 - this.scaleDown / down));
  }

  bringIntoView(node) {
    const [x, y] = this.point(node);
    const shift = (at, extent) => (at < 8 || at > extent - 8 ? extent / 2 - at : 0);
    if (shift(x, this.width) || shift(y, this.height)) this.pan(shift(x, this.width), shift(y, this.height));
  }

  // The first node of the piece nearest to a point, if one is near. A solution is drawn over its neighbours.
  nodeAt([x, y]) {
    const distance = (piece) => Math.hypot(this.place(piece)[0] - x, this.place(piece)[1] - y);
    const nearest = (pieces) => pieces.sort((a, b) => distance(a) - distance(b))[0];
    const row = this.layout.levels[Math.round((y - this.top) / this.spacing)] ?? [];
    const next = firstWhere(row, (piece) => this.place(piece)[0] >= x);
    const isNear = (piece) => Math.abs(this.place(piece)[0] - x) < Math.max((piece.width / 2) * this.scale, 12);
    const solution = nearest(this.layout.solutions.filter((piece) => distance(piece) < 6));
    return (solution ?? nearest(row.slice(Math.max(next - 1, 0), next + 1).filter(isNear)))?.node;
  }

  // The pieces whose edges can be seen, without those that a neighbour would cover. So the cost of a frame depends on
  // the window more than on the tree.
  piecesInView() {
    const { levels } = this.layout;
    const reach = (LONGEST_LABEL / 2) * CHARACTER_WIDTH;
    const [left, right] = [-this.left / this.scale - reach, (this.width - this.left) / this.scale + reach];
    const last = Math.min(levels.length - 1, Math.ceil((this.height - this.top) / this.spacing) + 1);
    const seen = [];
    for (
      let level = Math.max(0, Math.floor(-this.top / this.spacing));
      level <= last;
      level += Math.ceil(0.5 / this.spacing)
    ) {
      const row = levels[level];
      const first = firstWhere(row, ({ x, above }) => Math.max(x, above?.x ?? x) >= left);
      const end = firstWhere(row, ({ x, above }) => Math.min(x, above?.x ?? x) > right);
      const latestAlike = new Map();
      for (const piece of row.slice(first, end)) {
        const likeness =
          piece.solutions > 0 ? MARKS.solution : this.markedIn(piece) > 0 ? this.marked : this.search.mark(piece.node);
        if ((piece.x - latestAlike.get(likeness)) * this.scale < 2) continue;
        latestAlike.set(likeness, piece.x);
        seen.push(piece);
      }
    }
    return seen;
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.frame = undefined;
    const { canvas } = this;
    [canvas.width, canvas.height] = [this.width * devicePixelRatio, this.height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    if (this.search.size > 0) new Painter(this, pen).paint();
  }
}
