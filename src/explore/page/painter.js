// Draws one frame of the tree: its edges, its marks, and over them its texts.

const [INK, FAINT, EDGE] = ["#1c232b", "#66707c", "#9aa3ad"];
const [SELECTED, SELECTED_FILL] = ["#e8a200", "#ffe9a8"];
const [BLAMED, BLAMED_FILL, SPOTLIGHT, SPOTLIGHT_FILL] = ["#d1422f", "#ffc9bf", "#c2189b", "#fbd5f1"];
// An edge ends this far above its node, where its label starts.
const LABEL_HEIGHT = 27;
// A folded path reaches this far below its place.
const PATH_DEPTH = 22;
// So few solutions are drawn at no less than this scale, however small the tree is.
const [FEW_SOLUTIONS, SOLUTION_SCALE] = [100, 0.9];

for (const mark of Object.values(MARKS)) mark.shape = new Path2D(`M0 0${mark.outline}`);

class Painter {
  constructor(view, pen) {
    Object.assign(this, { view, pen, search: view.search, layout: view.layout });
    this.isReadable = view.scale >= READABLE;
    this.markScale = Math.max(view.scale, Math.min(0.6, Math.max(view.scaleDown, 0.2)));
    this.lettering = new Lettering(view, pen, this.isReadable);
  }

  paint() {
    const { view, pen } = this;
    const pieces = view.piecesInView();
    const isExplored = (piece) => piece.node <= view.latest;
    const [explored, ahead] = [pieces.filter(isExplored), pieces.filter((it) => !isExplored(it))];
    const path = [];
    for (let piece = this.layout.holder(view.selected); piece; piece = piece.above)
      path.push(...new Set([piece, ...(piece.above ? [piece.firstRun] : [])]));

    pen.globalAlpha = 0.13;
    this.edges(ahead, EDGE, 1);
    ahead.forEach((piece) => this.mark(piece));
    pen.globalAlpha = 1;
    this.edges(
      explored.filter((it) => !it.runBefore),
      EDGE,
      this.isReadable ? 1.2 * view.scale : 0.7,
    );
    this.laterRuns();
    this.edges(path, SELECTED, 7, 0.45);
    const leadsToSolution = (it) =>
      this.search.firstSolution[it.node] <= view.latest || (it.form === RUNS && it.solutions > 0);
    this.edges(explored.filter(leadsToSolution), MARKS.solution.colour, this.isReadable ? 2.6 * view.scale : 1.8);
    for (const piece of explored) {
      pen.globalAlpha = view.marked && piece.solutions === 0 && !view.marked[piece.node] ? 0.3 : 1;
      this.mark(piece);
    }
    pen.globalAlpha = 1;
    for (const piece of explored) if (view.markedIn(piece) > 0) this.ring(piece, SPOTLIGHT, SPOTLIGHT_FILL, 3);
    const blamed = new Set(view.blamed.map((node) => this.layout.holder(node)).filter(Boolean));
    for (const piece of blamed) this.ring(piece, BLAMED, BLAMED_FILL, 4);
    this.ring(path[0], SELECTED, SELECTED_FILL, 8);
    this.solutions();
    this.lettering.write(explored, path, blamed);
  }

  line(from, to) {
    // One path of many crossing lines is far slower to draw than many paths.
    this.pen.beginPath();
    this.pen.moveTo(...from);
    this.pen.lineTo(...to);
    this.pen.stroke();
  }

  edges(pieces, colour, width, opacity = 1) {
    const { view, pen } = this;
    const scale = this.isReadable ? view.scale : 0;
    pen.save();
    Object.assign(pen, {
      strokeStyle: colour,
      lineWidth: width,
      lineCap: "round",
      globalAlpha: pen.globalAlpha * opacity,
    });
    for (const piece of pieces.filter((it) => it.above)) {
      // A later run shares the edge of the first.
      const [[fromX, fromY], [x, y]] = [view.place(piece.above), view.place(piece.firstRun)];
      this.line([fromX, fromY + (piece.above.form === PATH ? PATH_DEPTH * scale : 0)], [x, y - LABEL_HEIGHT * scale]);
    }
    pen.restore();
  }

  laterRuns() {
    const { view, pen } = this;
    pen.save();
    Object.assign(pen, { strokeStyle: EDGE, lineWidth: 1.2 }).setLineDash([5, 4]);
    for (const piece of this.layout.laterRuns) {
      const [[from, y], [to]] = [view.place(piece.runBefore), view.place(piece)];
      if (piece.node > view.latest || to < 0 || from > view.width || to - from < 2) continue;
      this.line([Math.max(from, 0), y], [Math.min(to, view.width), y]);
    }
    pen.restore();
  }

  mark(piece, scale = this.markScale) {
    const { pen } = this;
    const [x, y] = this.view.place(piece);
    pen.save();
    pen.translate(x, y);
    pen.scale(scale, scale);
    if (piece.form === PATH) {
      this.frame(piece);
    } else {
      const mark = piece.form === NODE ? this.search.mark(piece.node) : subtreeMark(piece);
      Object.assign(pen, { fillStyle: mark.colour, strokeStyle: "#fff", lineWidth: 3 });
      if (mark === MARKS.solution) pen.stroke(mark.shape);
      pen.fill(mark.shape);
      if (mark.letter && scale >= 0.6) {
        Object.assign(pen, { fillStyle: "#fff", font: `bold 11px ${MONOSPACE}`, textAlign: "center" }).fillText(
          mark.letter,
          0,
          4,
        );
      }
    }
    pen.restore();
    this.lettering.reserve(x, y, 8 * scale);
  }

  frame(piece) {
    const { pen } = this;
    const [width, depth] = this.isReadable ? [this.layout.captionWidth(piece), PATH_DEPTH] : [22, 9];
    Object.assign(pen, { fillStyle: "#fff", strokeStyle: FAINT, lineWidth: 1.4 }).setLineDash([2, 2]);
    pen.beginPath();
    pen.roundRect(-width / 2, -9, width, depth + 9, 6);
    pen.fill();
    pen.stroke();
  }

  // Draws a piece again, on a disc or a wider frame.
  ring(piece, colour, fill, leastRadius) {
    const { pen } = this;
    const [[x, y], scale] = [this.view.place(piece), this.markScale];
    Object.assign(pen, { fillStyle: fill, strokeStyle: colour, lineWidth: 2 });
    pen.beginPath();
    if (piece.form === PATH && this.isReadable) {
      const width = (this.layout.captionWidth(piece) + 6) * scale;
      pen.roundRect(x - width / 2, y - 12 * scale, width, (PATH_DEPTH + 15) * scale, 8);
    } else {
      const isTriangle = piece.form === SUBTREE || piece.form === RUNS;
      const isSolution = !isTriangle && piece.nodes === piece.solutions;
      const radius = isSolution
        ? 15 * Math.max(scale, SOLUTION_SCALE)
        : Math.max((isTriangle ? 13 : 11) * scale, leastRadius);
      pen.arc(x, y + (isTriangle ? 3 * scale : 0), radius, 0, 2 * Math.PI);
    }
    pen.fill();
    pen.stroke();
    this.mark(piece);
  }

  // None is skipped for its neighbours, unless it would lie on another solution.
  solutions() {
    const { view } = this;
    const spots = new Map();
    for (const piece of this.layout.solutions) {
      const [x, y] = view.place(piece);
      const isSeen = piece.node <= view.latest && x > 0 && x < view.width && y > 0 && y < view.height;
      if (isSeen) spots.set(`${x >> 2} ${y >> 2}`, piece);
    }
    const scale = Math.max(this.markScale, spots.size <= FEW_SOLUTIONS ? SOLUTION_SCALE : 0.5);
    for (const piece of spots.values()) this.mark(piece, scale);
  }
}
