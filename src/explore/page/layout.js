// Which nodes are folded away, and where the others stand.

const LEVEL_HEIGHT = 62;
const CHARACTER_WIDTH = 7.9;
const LONGEST_LABEL = 40;
// A larger tree starts with its failed subtrees folded, and keeps the largest of those open to show its shape.
const SMALL_TREE = 400;
const SHARE_KEPT_OPEN = 1 / 100;

class Layout {
  constructor(search) {
    this.search = search;
    this.labels = search.edges.map(({ label }) => {
      const characters = [...label];
      return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…` : label;
    });
    this.isFolded = new Uint8Array(search.size);
    this.x = new Float64Array(search.size);
    this.level = new Int32Array(search.size);
    if (search.size > SMALL_TREE) this.foldFailures();
    this.arrange();
  }

  label(node) {
    return node === 0 ? "" : this.labels[data.edgeOf[node]];
  }

  foldFailures() {
    const { size, nodes, solutions, above } = this.search;
    const largest = size > SMALL_TREE ? Math.max(size * SHARE_KEPT_OPEN, 20) : size;
    const hasFailed = (node) => solutions[node] === 0 && nodes[node] > 1 && nodes[node] <= largest && above[node] >= 0;
    this.isFolded = this.isFolded.map((_, node) => hasFailed(node) && !hasFailed(above[node]));
  }

  // Unfolds all that hides a node, and tells whether anything did.
  reveal(node) {
    if (this.level[node] >= 0) return false;
    for (let above = this.search.above[node]; above >= 0; above = this.search.above[above]) this.isFolded[above] = 0;
    return true;
  }

  // Fills `levels` with the visible nodes from left to right. A hidden node has the level -1.
  arrange() {
    const { roots, below } = this.search;
    const top = new d3.Node(-1);
    const order = [top];
    for (const parent of order) {
      const children = parent === top ? roots : this.isFolded[parent.data] ? [] : below[parent.data];
      if (children.length === 0) continue;
      parent.children = children.map((node) => Object.assign(new d3.Node(node), { parent, depth: parent.depth + 1 }));
      for (const child of parent.children) order.push(child);
    }
    const width = (node) => Math.max(this.label(node).length * CHARACTER_WIDTH, 28) + 18;
    d3.tree().nodeSize([1, 1]).separation((a, b) => (width(a.data) + width(b.data)) / 2)(top);

    this.level.fill(-1);
    [this.levels, this.laterRuns, this.left, this.right] = [[], [], 0, 0];
    for (const { data: node, x, depth } of order.slice(1)) {
      [this.x[node], this.level[node]] = [x, depth - 1];
      (this.levels[depth - 1] ??= []).push(node);
      if (this.search.edge(node).isNextRun) this.laterRuns.push(node);
      this.left = Math.min(this.left, x - width(node) / 2);
      this.right = Math.max(this.right, x + width(node) / 2);
    }
  }
}
