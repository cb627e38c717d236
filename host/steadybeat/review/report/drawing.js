// A zoomed part of each chart, drawn as timeline.py draws the whole. No text from a file gets here.

const SIZE = 1000;

class Sketch {
  constructor(x, y) {
    Object.assign(this, { x, y, shapes: "" });
  }

  point([x, y]) {
    return `${(SIZE * share(this.x, x)).toFixed(1)} ${(SIZE * (1 - share(this.y, y))).toFixed(1)}`;
  }

  path(commands, style) {
    if (commands) this.shapes += `<path class="${style}" d="${commands}"/>`;
    return this;
  }

  // NaN breaks the line. A point that stands alone is a dot.
  line(points, style) {
    const commands = points.map((point, index) => {
      if (Number.isNaN(point[1])) return "";
      return Number.isFinite(points[index - 1]?.[1]) ? `L${this.point(point)}` : `M${this.point(point)}h0`;
    });
    return this.path(commands.join(""), style);
  }

  dots(points, style) {
    return this.path(points.map((point) => `M${this.point(point)}h0`).join(""), `dots ${style}`);
  }

  grid() {
    for (const [y] of this.y.ticks) this.line([[this.x.low, y], [this.x.high, y]], "grid");
    return this;
  }

  block(from, to, style) {
    const [left, right] = [from, to].map((time) => SIZE * clamp(share(this.x, time), 0, 1));
    if (right > left) this.shapes += `<rect class="${style}" x="${left}" width="${right - left}" height="${SIZE}"/>`;
  }

  blocks(steps, styles) {
    let first = 0;
    styles.forEach((style, index) => {
      if (style === styles[index + 1]) return;
      if (style) this.block(steps[first].from, steps[index].to, style);
      first = index + 1;
    });
    return this;
  }

  tracks({ doubted, trusted, reference }) {
    return this.line(doubted, "doubted").line(trusted, "trusted").line(reference, "reference");
  }

  html(description) {
    const labels = (axis, name, side) =>
      axis.ticks.map(([at, text]) => `<span class="${name}" style="${side}:${100 * share(axis, at)}%">${text}</span>`);
    return (
      `<svg viewBox="0 0 ${SIZE} ${SIZE}" role="img" preserveAspectRatio="none" aria-label="${description}">` +
      `${this.shapes}</svg>${[...labels(this.x, "x", "left"), ...labels(this.y, "y", "bottom")].join("")}`
    );
  }
}

// What several charts share, worked out once for a view.
function sceneOf(run, view) {
  const { steps, length } = stepsIn(run, view);
  const [status] = run.bands;
  const statuses = steps.map(({ rows }) => commonestStyle(status, rows));
  const ok = statuses.map((style) => style === "status-ok");
  const isOk = (row) => status.styles[status.codes[row]] === "status-ok";
  const bpm = steps.map(({ rows }, index) => mean(run.bpm, ok[index] ? rows.filter(isOk) : rows));
  const doubtful = (index) => ok[index] === false && !Number.isNaN(bpm[index]);
  const where = (wanted) => steps.map(({ to }, index) => [to, wanted(index) ? bpm[index] : NaN]);
  const { time, bpm: referenceBpm } = run.reference;
  const tracks = {
    doubted: where((index) => [index - 1, index, index + 1].some(doubtful)),
    trusted: where((index) => ok[index]),
    reference:
      length === 1
        ? rowsIn(time, view.from - 2, view.to + 2).map((row) => [time[row], referenceBpm[row]])
        : steps.map(({ from, to }) => [to, mean(referenceBpm, rowsIn(time, from, to))]),
  };
  return { run, view, steps, stepLength: length, statuses, tracks, x: timeAxis(run, view) };
}

// Each takes the scene, the axis that the whole chart has, and the chart's description.
const SKETCHES = {
  rate({ run, x, steps, statuses, tracks }, wholeY) {
    const y = axisAround(Object.values(tracks).flat().map(([, bpm]) => bpm), run.limits.spanBpm) ?? wholeY;
    const shades = statuses.map((style) => (style && style !== "status-ok" ? `shade ${style}` : ""));
    return new Sketch(x, y).blocks(steps, shades).grid().tracks(tracks);
  },

  band({ run, x, steps }, wholeY, title) {
    const band = run.bands.find((each) => each.title === title);
    const styles = steps.map(({ rows }) => commonestStyle(band, rows));
    return new Sketch({ ...x, ticks: [] }, wholeY).blocks(steps, styles);
  },

  spectrum({ run, x, tracks }, wholeY) {
    const [low, high] = run.limits.spectrumBpm;
    return new Sketch(x, { ...wholeY, low, high }).tracks(tracks);
  },

  oxygen({ run, x, steps }, wholeY) {
    return new Sketch(x, wholeY).grid().line(steps.map(({ to, rows }) => [to, mean(run.spo2, rows)]), "oxygen");
  },

  intervals({ run, x, view }, wholeY) {
    const { time, ms } = run.intervals;
    const rows = rowsIn(time, view.from, view.to);
    const every = Math.floor(rows.length / run.limits.dots) + 1;
    const points = rows.filter((row) => row % every === 0).map((row) => [time[row], ms[row]]);
    const sketch = new Sketch(x, axisAround(points.map(([, each]) => each), run.limits.spanMs) ?? wholeY);
    for (const [from, to] of run.rests) sketch.block(from, to, "rest");
    return sketch.grid().dots(points, "trusted");
  },
};

// The page's own drawing is left as it is, for the whole view and for print.
class ZoomedChart {
  static async beside(chart) {
    const zoomed = new ZoomedChart(chart);
    const image = chart.querySelector("image");
    if (image) {
      zoomed.spectrum = new Image();
      zoomed.spectrum.src = document.getElementById("finer-spectrum")?.dataset.address ?? image.getAttribute("href");
      await new Promise((done) => (zoomed.spectrum.onload = done));
    }
    return zoomed;
  }

  constructor(chart) {
    this.sketch = SKETCHES[chart.dataset.draws];
    this.description = chart.querySelector("svg").getAttribute("aria-label");
    this.wholeY = axisWithMarks([...chart.querySelectorAll(".y")].map((label) => Number(label.textContent)));
    chart.insertAdjacentHTML("beforeend", '<div class="part"></div><div class="chosen"></div><div class="cursor"></div>');
    this.part = chart.querySelector(".part");
  }

  draw(scene) {
    this.part.innerHTML = this.sketch(scene, this.wholeY, this.description).html(this.description);
    if (!this.spectrum) return;
    const { width, height } = this.spectrum;
    const [low, high] = scene.run.span;
    const [left, right] = [scene.view.from, scene.view.to].map((time) => width * share({ low, high }, time));
    const canvas = Object.assign(document.createElement("canvas"), { width: SIZE, height });
    canvas.getContext("2d").drawImage(this.spectrum, left, 0, right - left, height, 0, 0, SIZE, height);
    this.part.prepend(canvas);
  }
}
