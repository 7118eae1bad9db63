// Which nodes are drawn. A kept node is, with its parent and its siblings. What lies below, between and beside the
// kept nodes becomes one piece each, as in `draw/folding.rs`.

const [NODE, SUBTREE, PATH, RUNS] = ["node", "subtree", "path", "runs"];
// Unfolding a piece keeps at most so many more nodes.
const MOST_UNFOLDED = 16;
// "Collapse failed" leaves the largest failed subtrees of a large tree open, to show its shape.
const SMALL_TREE = 400;
const SHARE_KEPT_OPEN = 1 / 100;

class Folding {
  constructor(search) {
    this.search = search;
    this.keepOnly(() => false);
  }

  keepOnly(isWanted) {
    const flags = () => new Uint8Array(this.search.size);
    // `isClosed` is what the user has folded by hand. What was kept inside stays so, for when it is opened again.
    [this.isKept, this.holdsKept, this.isClosed] = [flags(), flags(), flags()];
    for (let node = 0; node < this.search.size; node++) if (isWanted(node)) this.keep(node);
  }

  // Gives the nodes that held nothing kept before.
  keep(node) {
    const holders = [];
    for (let at = node; at >= 0 && !this.holdsKept[at]; at = this.search.above[at]) holders.push(at);
    for (const holder of holders) this.holdsKept[holder] = 1;
    this.isKept[node] = 1;
    return holders;
  }

  keepIf(node, fits) {
    const holders = this.keep(node);
    if (fits()) return;
    for (const holder of holders) this.holdsKept[holder] = 0;
    this.isKept[node] = 0;
  }

  foldFailures() {
    const { size, nodes, solutions, above } = this.search;
    const largest = size > SMALL_TREE ? Math.max(size * SHARE_KEPT_OPEN, 20) : size;
    const isOpen = (node) => node <= 0 || solutions[node] > 0 || nodes[node] > largest;
    this.keepOnly((node) => isOpen(above[node]));
  }

  reveal(node) {
    this.keep(node);
    for (let at = this.search.above[node]; at >= 0; at = this.search.above[at]) this.isClosed[at] = 0;
  }

  toggle({ node, form, members }) {
    const { below } = this.search;
    if (form === NODE) {
      this.isClosed[node] = below[node].length > 0;
    } else if (this.isClosed[node]) {
      this.isClosed[node] = 0;
    } else {
      const inside =
        form === SUBTREE ? [...below[node], ...this.search.ranked(node)] : members.slice(form === PATH ? 1 : 0);
      inside.slice(0, MOST_UNFOLDED).forEach((it) => this.keep(it));
    }
  }

  // The nodes from `start` down to the first whose children have to be drawn.
  pathFrom(start) {
    const path = [start];
    for (let node = start; !this.isClosed[node];) {
      const holders = this.search.below[node].filter((child) => this.holdsKept[child]);
      if (holders.length !== 1 || this.isKept[holders[0]]) break;
      path.push((node = holders[0]));
    }
    return path;
  }

  piece(node) {
    const { below, nodes, solutions, isUnfinished } = this.search;
    const piece = {
      node,
      form: NODE,
      nodes: nodes[node],
      solutions: solutions[node],
      isUnfinished: isUnfinished[node],
    };
    if (below[node].length === 0) return piece;
    if (this.isClosed[node] || !below[node].some((child) => this.holdsKept[child])) return { ...piece, form: SUBTREE };
    const members = this.pathFrom(node);
    const end = members.at(-1);
    if (members.length <= 2) return piece;
    return {
      node,
      form: PATH,
      members,
      end,
      nodes: nodes[node] - nodes[end],
      solutions: solutions[node] - solutions[end],
    };
  }

  // The pieces for some siblings.
  row(siblings) {
    const pieces = [];
    let latest = null;
    for (const node of siblings) {
      const piece = this.piece(node);
      const spareRunOf =
        this.search.isLaterRun(node) && !this.holdsKept[node] ? this.search.runs.get(node).first : null;
      if (spareRunOf !== null && spareRunOf === latest) {
        const runs = pieces.at(-1);
        (runs.members ??= [runs.node]).push(node);
        runs.form = RUNS;
        runs.nodes += piece.nodes;
        runs.solutions += piece.solutions;
        runs.isUnfinished ||= piece.isUnfinished;
      } else {
        pieces.push(piece);
      }
      latest = spareRunOf;
    }
    return pieces;
  }

  piecesBelow({ node, form, end }) {
    return form === NODE ? this.row(this.search.below[node]) : form === PATH ? [this.piece(end)] : [];
  }
}
