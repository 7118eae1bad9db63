// Where the pieces of the tree stand, and what is written at each.

const LEVEL_HEIGHT = 64;
const CHARACTER_WIDTH = 7.3;
const GAP = 14;
const LONGEST_LABEL = 40;
// The overview tries to keep so many nodes, the most telling first.
const OVERVIEW_TRIES = 400;

const textWidth = (text) => text.length * CHARACTER_WIDTH;

function shortened(text) {
  const characters = [...text];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…` : text;
}

class Layout {
  constructor(search) {
    this.search = search;
    this.folding = new Folding(search);
    this.labels = search.edges.map(({ label }) => shortened(label));
    this.arrange();
  }

  label({ node, form, members }) {
    const { runs } = this.search;
    if (form === RUNS) return `runs ${runs.get(node).number}–${runs.get(members.at(-1)).number}`;
    return this.search.runName(node) ?? (node === 0 ? "" : this.labels[data.edgeOf[node]]);
  }

  // What is written under a piece or in its frame: a first part, and the count of the solutions that it hides.
  caption({ node, form, nodes, solutions }) {
    if (form === NODE) return [String(this.search.objectives.get(node) ?? ""), ""];
    return [form === PATH ? counted(nodes, "node") : grouped(nodes), solutions > 0 ? ` ◆${grouped(solutions)}` : ""];
  }

  heading({ form, members }) {
    return form === PATH ? counted(members.length - 1, "level") : "";
  }

  captionWidth(piece) {
    return Math.max(textWidth(this.caption(piece).join("")), textWidth(this.heading(piece))) + 4;
  }

  // Shows as much of the tree as fits into an extent.
  overview(width, height) {
    const fits = () => {
      this.arrange();
      return this.right - this.left <= width && (this.levels.length - 1) * LEVEL_HEIGHT <= height;
    };
    this.folding.keepOnly(() => false);
    for (const node of data.ranking.slice(0, OVERVIEW_TRIES)) this.folding.keepIf(node, fits);
    this.arrange();
  }

  // Fills `levels` with the pieces from left to right, and `pieces` with each by its first node.
  arrange() {
    const top = new d3.Node(null);
    const order = [top];
    for (const parent of order) {
      const below = parent === top ? this.folding.row(this.search.roots) : this.folding.piecesBelow(parent.data);
      if (below.length === 0) continue;
      parent.children = below.map((piece) => {
        piece.width = Math.max(textWidth(this.label(piece)), this.captionWidth(piece), 2 * GAP) + GAP;
        return Object.assign(new d3.Node(piece), { parent, depth: parent.depth + 1 });
      });
      for (const child of parent.children) order.push(child);
    }
    d3
      .tree()
      .nodeSize([1, 1])
      .separation((a, b) => (a.data.width + b.data.width) / 2)(top);

    Object.assign(this, { pieces: new Map(), levels: [], laterRuns: [], solutions: [], left: 0, right: 0 });
    const latestRuns = new Map();
    for (const { data: piece, parent, x, depth } of order.slice(1)) {
      Object.assign(piece, { x, level: depth - 1, above: parent.data });
      this.pieces.set(piece.node, piece);
      (this.levels[piece.level] ??= []).push(piece);
      const first = this.search.runs.get(piece.node)?.first;
      if ((piece.runBefore = latestRuns.get(first))) this.laterRuns.push(piece);
      piece.firstRun = piece.runBefore?.firstRun ?? piece;
      if (first !== undefined) latestRuns.set(first, piece);
      if (piece.form === NODE && this.search.mark(piece.node) === MARKS.solution) this.solutions.push(piece);
      this.left = Math.min(this.left, x - piece.width / 2);
      this.right = Math.max(this.right, x + piece.width / 2);
    }
  }

  // The piece that stands for a node.
  holder(node) {
    for (let at = node; at >= 0; at = this.search.above[at]) {
      const piece =
        this.pieces.get(at) ??
        (this.search.isLaterRun(at) && this.laterRuns.find((it) => it.form === RUNS && it.members.includes(at)));
      if (piece) return piece;
    }
  }
}
