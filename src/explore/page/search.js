// The recorded search. A node is its place in the order of exploration, from 0.

const MARKS = data.marks;

const subtreeMark = ({ solutions, isUnfinished }) =>
  MARKS[solutions > 0 ? "solved" : isUnfinished ? "unfinished" : "failed"];

function runningTotals(counts) {
  const totals = new Uint32Array(counts.length + 1);
  counts.forEach((count, index) => (totals[index + 1] = totals[index] + count));
  return totals;
}

class Search {
  constructor() {
    const size = (this.size = data.parents.length);
    this.edges = data.edges.map(([label, isElse, place, line]) => ({ label, isElse, place, line }));
    this.objectives = new Map(data.objectives);
    this.changeStarts = runningTotals(data.changeCounts);
    this.readStarts = runningTotals(data.readCounts);

    // A later run from a node's state is drawn beside that node, so it has the same node above it.
    this.runs = new Map(data.runs.map(([node, first, number]) => [node, { first, number }]));
    this.above = new Int32Array(size);
    this.below = Array.from({ length: size }, () => []);
    this.roots = [];
    const branches = new Uint8Array(size);
    data.parents.forEach((parent, node) => {
      const above = (this.above[node] = this.isLaterRun(node) ? this.above[parent] : parent);
      (above < 0 ? this.roots : this.below[above]).push(node);
      if (parent >= 0 && !this.isLaterRun(node)) branches[parent] += 1;
    });

    // Of each subtree: its nodes, its solutions, the first of those, and whether any of it was left unexplored.
    const is = (node, kind) => this.mark(node).kind === kind;
    this.solutionNodes = [...data.parents.keys()].filter((node) => is(node, "solution"));
    this.nodes = this.totals(() => 1);
    this.solutions = this.totals((node) => is(node, "solution"));
    const unfinished = this.totals((node) => is(node, "pruned") || (is(node, "choice") && branches[node] < 2));
    this.isUnfinished = Uint8Array.from(unfinished, Boolean);
    this.firstSolution = new Uint32Array(size).fill(size);
    for (const solution of this.solutionNodes) {
      for (let at = solution; at >= 0 && this.firstSolution[at] === size; at = this.above[at])
        this.firstSolution[at] = solution;
    }
  }

  // For each subtree, the sum of what its nodes count.
  totals(count) {
    const totals = Uint32Array.from(data.parents.keys(), count);
    for (let node = this.size - 1; node > 0; node--)
      if (this.above[node] >= 0) totals[this.above[node]] += totals[node];
    return totals;
  }

  // The nodes under `top`, those most worth drawing first.
  ranked(top) {
    const isUnder = new Uint8Array(this.size);
    for (let node = top + 1; node < this.size; node++)
      isUnder[node] = this.above[node] === top || isUnder[this.above[node]];
    return data.ranking.filter((node) => isUnder[node]);
  }

  // The nodes whose edges lead to a node, from the top, and ending with it.
  path(node) {
    const path = [];
    for (; node > 0; node = data.parents[node]) path.push(node);
    return path.reverse();
  }

  mark(node) {
    return MARKS[data.nodeMarks[data.markOf[node]]];
  }

  isLaterRun(node) {
    return this.runs.get(node)?.number > 1;
  }

  // The first run from a node below the root goes by that node's own label.
  runName(node) {
    return this.isLaterRun(node) || (node === 0 && this.runs.has(0)) ? `run ${this.runs.get(node).number}` : null;
  }

  // An `else` is called after the alternative that it passes, which is its parent's first child.
  label(node) {
    const [{ label, isElse }, first] = [this.edge(node), this.below[data.parents[node]]?.[0]];
    return this.runName(node) ?? (isElse && first !== node ? `not (${this.edge(first).label})` : label);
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
