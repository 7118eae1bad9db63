// The goal's and/or tree beside the source. Rows are made when their parent is opened.

const ROWS_OPENED_AT_FIRST = 150;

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
    this.taken = new Uint32Array(data.outline.length);
    for (const edge of data.edgeOf) {
      const { line, isElse } = search.edges[edge];
      if (line !== null && !isElse) this.taken[line] += 1;
    }

    filled(byId("outline"), {}, roots.map((line) => this.build(line)));
    for (let line = 0; line < data.outline.length && this.rows.size < ROWS_OPENED_AT_FIRST; line++) this.open(line);
    if (data.linesLeftOut > 0) {
      byId("outline").append(element("p", { class: "faint" }, [`Not shown: ${counted(data.linesLeftOut, "more line")}.`]));
    }
    this.listings = data.files.map(([name], file) => {
      const listing = element("pre", {}, fileLines[file].map((_, index) => sourceLine(file, index + 1)));
      byId("sources").append(element("p", { class: "faint" }, [name]), listing);
      return listing;
    });
  }

  build(line) {
    const isLeaf = this.children[line].length === 0;
    const taken = this.taken[line] ? [element("span", { class: "taken" }, [counted(this.taken[line], "node")])] : [];
    const row = element(isLeaf ? "div" : "summary", { class: "row", tabindex: 0 }, [data.outline[line][1], ...taken]);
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
    if (details.childElementCount === 1) details.append(element("div", {}, this.children[line].map((it) => this.build(it))));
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
