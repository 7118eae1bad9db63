// Values that hold until the next one comes, as steps.

function ticks(low, high, count, leastStep) {
  const rough = Math.max((high - low) / count, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  const length = Math.min(Math.floor(high / step) - first + 1, 2 * count);
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(15)));
}

// The powers of ten in a range, with 2 and 5 times each where there is room.
function logarithmicTicks(low, high, count) {
  const [first, last] = [Math.floor(Math.log10(low)), Math.floor(Math.log10(high))];
  const factors = 3 * Math.log10(high / low) <= count ? [1, 2, 5] : [1];
  const powers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return powers
    .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
    .filter((it) => low <= it && it <= high);
}

// An axis has `ticks`, and gives the `share` of its length at which a value lies.
function linearAxis(low, high, count, leastStep) {
  return { ticks: ticks(low, high, count, leastStep), share: (value) => (value - low) / (high - low) };
}

function logarithmicAxis(least, most, count) {
  const [low, high] = [least / 1.25, Math.max(most, 4 * least) * 1.1];
  return {
    ticks: logarithmicTicks(low, high, count),
    share: (value) => Math.log(Math.max(value / low, 1)) / Math.log(high / low),
  };
}

const extremes = (values) => [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));

// Each series has `points` of [x, y], an `end` for x, and a `colour`, `shape` and `dashes`.
function stepPlot(series, { width, height, xTitle, leastXStep, isXLogarithmic, isYLogarithmic, onPoint }) {
  const points = series.flatMap((it) => it.points);
  const [[start], [least, most]] = [0, 1].map((axis) => extremes(points.map((point) => point[axis])));
  const padding = Math.max((most - least) * 0.06, 0.5);
  const end = Math.max(leastXStep, ...series.map((it) => it.end));
  const across = isXLogarithmic
    ? logarithmicAxis(Math.max(start, leastXStep / 1000), end, width / 70)
    : linearAxis(0, end, width / 110, leastXStep);
  const down = isYLogarithmic
    ? logarithmicAxis(least, most, height / 35)
    : linearAxis(least - padding, most + padding, height / 50, 1);
  const [left, right, top, bottom] = [
    16 + 9 * Math.max(...down.ticks.map((it) => grouped(it).length)),
    width - 24,
    8,
    height - 44,
  ];
  const x = (value) => left + across.share(value) * (right - left);
  const y = (value) => bottom - down.share(value) * (bottom - top);
  const text = (x, y, anchor, content) => graphic("text", { x, y, "text-anchor": anchor }, [content]);

  const plot = graphic("svg", { class: "plot", viewBox: `0 0 ${width} ${height}`, role: "img" });
  for (const value of down.ticks) {
    plot.append(graphic("path", { class: "grid", d: `M${left} ${y(value)}H${right}` }));
    plot.append(text(left - 8, y(value) + 4, "end", grouped(value)));
  }
  for (const value of across.ticks) {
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
