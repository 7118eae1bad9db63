// The goal's and/or tree beside the source. Rows are made when their parent is opened.

const ROWS_OPENED_AT_FIRST = 200;
// A level is indented by this many pixels, or by less if the deepest row would else start beyond `MOST_INDENT`.
const INDENT = 18;
const MOST_INDENT = 280;

class StrategyView {
  constructor(search) {
    this.rows = new Map();
    this.parents = [];
    this.children = data.outline.map(() => []);
    const [path, roots] = [[], []];
    data.outline.forEach(([depth], line) => {
      this.parents[line] = path[depth - 1];
      (depth === 0 ? roots : this.children[path[depth - 1]]).push(line);
      path[depth] = line;
    });
    this.count(search);
    this.straightenChains();

    filled(
      byId("outline"),
      {},
      roots.map((line) => this.build(line)),
    );
    for (let line = 0; line < data.outline.length && this.rows.size < ROWS_OPENED_AT_FIRST; line++) {
      if (this.rows.has(line) && (this.parents[line] === undefined || this.nodes[line] > 0)) this.open(line);
    }
    if (data.linesLeftOut > 0) {
      byId("outline").append(
        element("p", { class: "faint" }, [`Not shown: ${counted(data.linesLeftOut, "more line")}.`]),
      );
    }
    this.listings = data.files.map(([name], file) => {
      const listing = element(
        "pre",
        {},
        fileLines[file].map((_, index) => sourceLine(file, index + 1)),
      );
      byId("sources").append(element("p", { class: "faint" }, [name]), listing);
      return listing;
    });
  }

  // For each line: how often the search took it, and the nodes at and below those of its choices, each counted once.
  count(search) {
    [this.taken, this.nodes] = [new Uint32Array(data.outline.length), new Uint32Array(data.outline.length)];
    const isCounted = new Uint8Array(data.outline.length);
    // A node is entered, and a list of lines is left.
    for (const pending = [...search.roots]; pending.length > 0;) {
      const node = pending.pop();
      if (Array.isArray(node)) {
        for (const line of node) isCounted[line] = 0;
        continue;
      }
      const [{ line, isElse }, entered] = [search.edge(node), []];
      if (line !== null && !isElse) this.taken[line] += 1;
      for (let at = line ?? undefined; at !== undefined && !isCounted[at]; at = this.parents[at]) {
        isCounted[at] = 1;
        this.nodes[at] += search.nodes[node];
        entered.push(at);
      }
      pending.push(entered);
      for (const child of search.below[node]) pending.push(child);
    }
  }

  // An unfolded recursion ends each choice with the next. Those become `sequels` of the first, and stand under it.
  straightenChains() {
    this.sequels = data.outline.map(() => []);
    this.isSequel = new Uint8Array(data.outline.length);
    const isChoice = (line) => ["or", "one of"].includes(data.outline[line]?.[1]);
    const levels = [];
    data.outline.forEach((_, line) => {
      levels[line] = this.parents[line] === undefined ? 0 : levels[this.parents[line]] + 1 - this.isSequel[line];
      if (!isChoice(line)) return;
      const last = this.children[line].at(-1);
      const next = data.outline[last]?.[1] === "and" ? this.children[last].at(-1) : undefined;
      if (!isChoice(next)) return;
      // Those that the search never reached fold away under the first of them.
      const isFirstUnreached = this.nodes[line] === 0 && this.nodes[this.parents[line]] > 0;
      const first = this.isSequel[line] && !isFirstUnreached ? this.parents[line] : line;
      this.sequels[first].push(this.children[last].pop());
      [this.parents[next], this.isSequel[next]] = [first, 1];
    });
    const deepest = levels.reduce((a, b) => Math.max(a, b), 1);
    byId("outline").style.setProperty("--indent", `${Math.min(INDENT, MOST_INDENT / deepest)}px`);
  }

  build(line) {
    const isLeaf = this.children[line].length === 0;
    const text = element("span", {}, [`${this.isSequel[line] ? "↳ " : ""}${data.outline[line][1]}`]);
    const counts = [this.taken, this.nodes].map((it) =>
      element("span", { class: "count" }, [it[line] ? grouped(it[line]) : ""]),
    );
    const row = element(isLeaf ? "div" : "summary", { class: "row", tabindex: 0 }, [text, ...counts]);
    if (this.isSequel[line]) row.title = "The last alternative above ends with this choice.";
    this.rows.set(line, row);
    row.onfocus = () => this.mark(line);
    if (isLeaf) return element("div", {}, [row]);
    const details = element("details", {}, [row]);
    details.ontoggle = () => details.open && this.open(line);
    return details;
  }

  open(line) {
    const details = this.rows.get(line).parentNode;
    if (this.children[line].length === 0) return;
    if (details.childElementCount === 1) {
      const built = (lines) => lines.map((it) => this.build(it));
      filled(details, {}, [
        element("div", { class: "inside" }, built(this.children[line])),
        ...built(this.sequels[line]),
      ]);
    }
    details.open = true;
  }

  // Opens the tree down to a line, and marks it.
  show(line) {
    const path = [];
    for (let above = this.parents[line]; above !== undefined; above = this.parents[above]) path.push(above);
    path.reverse().forEach((above) => this.open(above));
    this.mark(line);
    this.rows.get(line).scrollIntoView({ block: "center" });
  }

  mark(line) {
    this.rows.get(this.current)?.classList.remove("current");
    this.rows.get((this.current = line)).classList.add("current");
    this.paint(this.place, false);
    this.paint((this.place = data.outline[line][2]), true);
  }

  paint(place, isMarked) {
    if (!data.places[place]) return;
    const [file, range] = data.places[place];
    const lines = this.listings[file].children;
    for (let number = range[0]; number <= range[2]; number++) {
      lines[number - 1].replaceWith(sourceLine(file, number, isMarked ? range : []));
    }
    if (isMarked) lines[range[0] - 1].scrollIntoView({ block: "nearest" });
  }
}
