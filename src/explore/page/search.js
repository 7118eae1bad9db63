// The recorded search. A node is its place in the order of exploration, from 0.

const [CHOICE, FAILURE, SOLUTION, PRUNED] = [0, 1, 2, 3];
const KINDS = [
  { name: "choice", shape: SHAPES.circle, colour: "#2166ac" },
  { name: "failure", shape: SHAPES.square, colour: "#d1422f" },
  { name: "solution", shape: SHAPES.diamond, colour: "#12915a" },
  { name: "pruned node", shape: SHAPES.cross, colour: "#7a828c" },
];

function runningTotals(counts) {
  const totals = new Uint32Array(counts.length + 1);
  counts.forEach((count, index) => (totals[index + 1] = totals[index] + count));
  return totals;
}

class Search {
  constructor() {
    const size = (this.size = data.parents.length);
    this.edges = data.edges.map(([label, isNextRun, isElse, place, line]) => ({ label, isNextRun, isElse, place, line }));
    this.objectives = new Map(data.objectives);
    this.changeStarts = runningTotals(data.changeCounts);
    this.readStarts = runningTotals(data.readCounts);

    // A later run from a node's state is drawn beside that node, so it has the same node above it.
    this.above = new Int32Array(size);
    this.below = Array.from({ length: size }, () => []);
    this.roots = [];
    const branches = new Uint8Array(size);
    data.parents.forEach((parent, node) => {
      const isNextRun = this.edge(node).isNextRun;
      const above = (this.above[node] = isNextRun ? this.above[parent] : parent);
      (above < 0 ? this.roots : this.below[above]).push(node);
      if (parent >= 0 && !isNextRun) branches[parent] += 1;
    });

    // Of each subtree: its nodes, its solutions, and whether any of it was left unexplored.
    this.nodes = new Uint32Array(size).fill(1);
    this.solutions = Uint32Array.from(data.kinds, (kind) => kind === SOLUTION);
    this.isOpen = Uint8Array.from(data.kinds, (kind, node) => kind === PRUNED || (kind === CHOICE && branches[node] < 2));
    for (let node = size - 1; node > 0; node--) {
      const above = this.above[node];
      if (above < 0) continue;
      this.nodes[above] += this.nodes[node];
      this.solutions[above] += this.solutions[node];
      this.isOpen[above] |= this.isOpen[node];
    }
  }

  edge(node) {
    return this.edges[data.edgeOf[node]];
  }

  reads(node) {
    return data.reads.slice(this.readStarts[node], this.readStarts[node + 1]).map((read) => data.readTexts[read]);
  }

  // The text of each variable's domain. Node -1 has none.
  domains(node) {
    const texts = new Array(data.variables.length);
    for (; node >= 0; node = data.parents[node]) {
      for (let change = this.changeStarts[node]; change < this.changeStarts[node + 1]; change++) {
        texts[data.changes[2 * change]] ??= data.domains[data.changes[2 * change + 1]];
      }
    }
    return texts;
  }
}
