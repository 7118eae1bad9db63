// Values that hold until the next one comes, as steps.

function ticks(low, high, count, leastStep) {
  const rough = Math.max((high - low) / count, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  const length = Math.min(Math.floor(high / step) - first + 1, 2 * count);
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(15)));
}

// Each series has `points` of [x, y], an `end` for x, and a `colour`, `shape` and `dashes`.
function stepPlot(series, { width, height, xTitle, leastXStep, onPoint }) {
  const values = series.flatMap(({ points }) => points.map((point) => point[1]));
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const padding = Math.max((most - least) * 0.06, 0.5);
  const [low, high, end] = [least - padding, most + padding, Math.max(leastXStep, ...series.map((it) => it.end))];
  const yTicks = ticks(low, high, height / 50, 1);
  const [left, right, top, bottom] =
    [16 + 9 * Math.max(...yTicks.map((it) => grouped(it).length)), width - 24, 8, height - 44];
  const x = (value) => left + (value / end) * (right - left);
  const y = (value) => bottom - ((value - low) / (high - low)) * (bottom - top);
  const text = (x, y, anchor, content) => graphic("text", { x, y, "text-anchor": anchor }, [content]);

  const plot = graphic("svg", { class: "plot", viewBox: `0 0 ${width} ${height}`, role: "img" });
  for (const value of yTicks) {
    plot.append(graphic("path", { class: "grid", d: `M${left} ${y(value)}H${right}` }));
    plot.append(text(left - 8, y(value) + 4, "end", grouped(value)));
  }
  for (const value of ticks(0, end, width / 110, leastXStep)) {
    plot.append(graphic("path", { class: "grid", d: `M${x(value)} ${top}V${bottom + 4}` }));
    plot.append(text(x(value), bottom + 19, "middle", value < 1 ? String(value) : grouped(value)));
  }
  plot.append(text((left + right) / 2, height - 6, "middle", xTitle));
  for (const { points, end, colour, shape, dashes } of series.filter((it) => it.points.length > 0)) {
    const steps = points.map(([at, value], index) => (index ? `H${x(at)}V${y(value)}` : `M${x(at)} ${y(value)}`));
    const d = `${steps.join("")}H${x(end)}m0-6v12`;
    plot.append(graphic("path", { d, fill: "none", stroke: colour, "stroke-width": 2.2, "stroke-dasharray": dashes }));
    let last = [-Infinity, 0];
    points.forEach(([at, value], index) => {
      const here = [x(at), y(value)];
      if (index + 1 < points.length && Math.hypot(here[0] - last[0], here[1] - last[1]) < 9) return;
      last = here;
      const attributes = { class: "point", d: shape, fill: colour, transform: `translate(${here}) scale(.75)` };
      const point = graphic("path", attributes, [graphic("title", {}, [grouped(value)])]);
      if (onPoint) point.onclick = () => onPoint(index);
      plot.append(point);
    });
  }
  return plot;
}
