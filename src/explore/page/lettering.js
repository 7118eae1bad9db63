// Writes the texts of one frame. Where the tree is too small for all, they keep their size, as the names on a map do:
// the selected path comes first, then the largest subtrees, and a text that would cover something is left out.

const MONOSPACE = '"DejaVu Sans Mono", Menlo, Consolas, monospace';
const CELL = 4;
const MOST_LABELS_TRIED = 2000;

class Lettering {
  constructor(view, pen, hasRoomForAll) {
    Object.assign(this, { view, pen, hasRoomForAll, search: view.search, layout: view.layout });
    this.scale = hasRoomForAll ? view.scale : COMFORTABLE;
    this.columns = Math.ceil(view.width / CELL);
    const cells = () => new Uint8Array(this.columns * Math.ceil(view.height / CELL));
    [this.underMarks, this.underTexts] = [cells(), cells()];
  }

  // The cells under a box, by its centre and half its extent.
  *cells([x, y, across, down]) {
    const [first, last] = [
      Math.max(Math.floor((x - across) / CELL), 0),
      Math.min((x + across) / CELL, this.columns - 1),
    ];
    for (let row = Math.max(Math.floor((y - down) / CELL), 0); row <= (y + down) / CELL; row++) {
      for (let column = first; column <= last; column++) yield row * this.columns + column;
    }
  }

  reserve(x, y, radius) {
    if (!this.hasRoomForAll) for (const cell of this.cells([x, y, radius, radius / 2])) this.underMarks[cell] = 1;
  }

  // Takes the room for a box if it is free.
  claim(box, mayCoverMarks) {
    if (this.hasRoomForAll) return true;
    const [cells, [x, , across]] = [[...this.cells(box)], box];
    const isTaken = (cell) => this.underTexts[cell] || (!mayCoverMarks && this.underMarks[cell]);
    if (x < across || x + across > this.view.width || cells.some(isTaken)) return false;
    for (const cell of cells) this.underTexts[cell] = 1;
    return true;
  }

  write(pieces, path, blamed) {
    const onPath = new Set(path);
    const isBlamed = (piece) => blamed.has(piece) && this.view.blamed.includes(piece.node);
    for (const piece of new Set([path[0], ...[...blamed].filter((it) => onPath.has(it)), ...path.toReversed()])) {
      this.labelOnPath(piece, isBlamed(piece) ? BLAMED_FILL : SELECTED_FILL);
    }
    const bySize = [...pieces]
      .sort((a, b) => b.solutions - a.solutions || b.nodes - a.nodes)
      .slice(0, MOST_LABELS_TRIED);
    for (const piece of bySize) if (!onPath.has(piece)) this.label(piece);
    for (const piece of bySize) this.caption(piece);
    for (const piece of bySize) if (piece.form !== NODE) this.markedCount(piece);
  }

  markedCount(piece) {
    const count = this.view.markedIn(piece);
    if (count === 0) return;
    const [text, [x, y]] = [grouped(count), this.view.place(piece)];
    const reach = piece.form === PATH && this.hasRoomForAll ? this.layout.captionWidth(piece) / 2 + 3 : 13;
    const box = this.box(text, x + (reach + 2 + textWidth(text) / 2) * this.scale, y + 3);
    if (this.claim(box)) this.text([[text, "bold", SPOTLIGHT]], box[0], box[1], 11);
  }

  // Parts of one line, each with its style and colour, centred on a point.
  text(parts, x, y, size, hasHalo = true) {
    const { pen } = this;
    const width = (text) => (textWidth(text) * size * this.scale) / 12;
    x -= width(parts.map(([text]) => text).join("")) / 2;
    for (const [text, style, colour] of parts) {
      pen.font = `${style} ${size * this.scale}px ${MONOSPACE}`;
      Object.assign(pen, {
        fillStyle: colour,
        strokeStyle: "#fff",
        lineWidth: 3,
        lineJoin: "round",
        textBaseline: "middle",
      });
      if (hasHalo) pen.strokeText(text, x, y);
      pen.fillText(text, x, y);
      x += width(text);
    }
  }

  box(text, x, y) {
    return [x, y, (textWidth(text) / 2 + 3) * this.scale, 7 * this.scale];
  }

  label(piece) {
    const [text, [x, y]] = [this.layout.label(piece), this.view.place(piece)];
    const box = this.box(text, x, y - (this.hasRoomForAll ? 18 * this.scale : 15));
    if (!text || !this.standsApart(piece, box[2]) || !this.claim(box)) return;
    const isAside = this.search.edge(piece.node).isElse || this.search.runName(piece.node);
    this.text([isAside ? [text, "italic", FAINT] : [text, "", INK]], box[0], box[1], 12);
  }

  // Whether a label over a piece could not be taken for a neighbour's.
  standsApart(piece, halfWidth) {
    const row = this.layout.levels[piece.level];
    const at = firstWhere(row, ({ x }) => x >= piece.x);
    const isClear = (other) => !other || Math.abs(other.x - piece.x) * this.view.scale > halfWidth;
    return this.hasRoomForAll || (this.view.spacing > 24 && isClear(row[at - 1]) && isClear(row[at + 1]));
  }

  labelOnPath(piece, fill) {
    const [text, [x, y]] = [this.layout.label(piece), this.view.place(piece)];
    const aside = this.box(text, x, y)[2] + 12;
    const places =
      this.hasRoomForAll || this.view.spacing > 36
        ? [[x, y - 20 * this.scale]]
        : [
            [x + aside, y],
            [x - aside, y],
          ];
    const box = text && places.map((place) => this.box(text, ...place)).find((it) => this.claim(it, true));
    if (!box) return;
    this.pen.fillStyle = fill;
    this.pen.beginPath();
    this.pen.roundRect(box[0] - box[2], box[1] - box[3], 2 * box[2], 2 * box[3], 3);
    this.pen.fill();
    this.text([[text, "", INK]], box[0], box[1], 12, false);
  }

  caption(piece) {
    const [[first, solutions], [x, y], { scale }] = [this.layout.caption(piece), this.view.place(piece), this];
    const parts = [
      piece.form === NODE ? [first, "bold", INK] : [first, "", FAINT],
      [solutions, "bold", MARKS.solution.colour],
    ];
    if (piece.form === PATH && this.hasRoomForAll) {
      this.text([[this.layout.heading(piece), "", INK]], x, y, 11);
      this.text(parts, x, y + 13 * scale, 11);
    } else if (first && this.claim(this.box(first + solutions, x, y + 21 * scale))) {
      this.text(parts, x, y + 21 * scale, piece.form === NODE ? 12 : 11);
    }
  }
}
