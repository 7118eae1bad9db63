// The table and the plot of a comparison.

const COLOURS = ["#2166ac", "#d1422f", "#12915a", "#8a4fb8", "#c98200", "#1795a8", "#59636e"];
const DASHES = ["none", "9 4", "2 3", "9 3 2 3"];
const MANY_SOLUTIONS = 100;

const optimises = data.runs.some((run) => run.objective !== null);
const series = data.runs.map((run, index) => ({
  points: run.history
    .map((point) => [point.seconds, optimises ? point.objective : point.solution])
    .filter((point) => point[1] !== null),
  end: run.total_seconds,
  colour: COLOURS[index % COLOURS.length],
  shape: Object.values(SHAPES)[index % Object.keys(SHAPES).length],
  dashes: DASHES[index % DASHES.length],
}));

data.runs.forEach((run, index) => {
  const { colour, shape, dashes } = series[index];
  const key = graphic("svg", { width: 56, height: 18, viewBox: "-28 -9 56 18" }, [
    graphic("path", { d: "M-28 0h56", stroke: colour, "stroke-width": 2.2, "stroke-dasharray": dashes }),
    graphic("path", { d: shape, fill: colour, transform: "scale(.8)" }),
  ]);
  const counts = [run.objective, run.solutions, run.nodes, run.failures].map((it) => (it === null ? "–" : grouped(it)));
  const times = [run.first_seconds, run.total_seconds].map((it) => it?.toFixed(3) ?? "–");
  const cells = [key, run.goal, run.status, ...counts, ...times];
  byId("runs").append(
    element(
      "tr",
      {},
      cells.map((cell) => element("td", {}, [cell])),
    ),
  );
});

function showPlot() {
  const isXLogarithmic = byId("logarithmic").checked;
  // A count of solutions starts at 1, but an objective may be 0 or less.
  const isYLogarithmic = isXLogarithmic && !optimises && data.runs.some((run) => run.solutions > MANY_SOLUTIONS);
  const axes = { xTitle: "seconds", leastXStep: 0.001, isXLogarithmic, isYLogarithmic };
  byId("plot").replaceChildren(stepPlot(series, { width: 1160, height: 460, ...axes }));
}

if (series.some(({ points }) => points.length > 0)) {
  byId("plot-title").textContent = optimises ? "Objective over time" : "Solutions over time";
  byId("logarithmic").onchange = showPlot;
  showPlot();
} else {
  byId("plot-title").textContent = "No goal found a solution.";
  byId("logarithmic").parentNode.hidden = true;
}
