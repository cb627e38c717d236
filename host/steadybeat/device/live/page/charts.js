// Drawing the pulse wave, the trend and the bands on canvases.

export const WAVE_S = 6;
const AXIS_PX = 34;
const LONGEST_SAMPLE_GAP_S = 0.3;
const TICKS_S = [10, 15, 30, 60, 120, 300, 600, 1200];

const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

export function clock(seconds) {
  const two = (value) => String(Math.floor(value)).padStart(2, "0");
  if (seconds < 3600) return `${Math.floor(seconds / 60)}:${two(seconds % 60)}`;
  return `${Math.floor(seconds / 3600)}:${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
}

function blank(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = pen.lineCap = "round";
  pen.font = `12px ${getComputedStyle(canvas).fontFamily}`;
  return { pen, width, height };
}

function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function stroke(pen, points, name, width, dashes = []) {
  trace(pen, points);
  pen.strokeStyle = colour(name);
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke();
}

function dot(pen, [x, y], name) {
  pen.beginPath();
  pen.arc(x, y, 4, 0, 2 * Math.PI);
  pen.fillStyle = colour(name);
  pen.fill();
}

// Splits items wherever `joined(previous, next)` is false.
function runs(items, joined) {
  const all = [];
  items.forEach((item, i) => (i && joined(items[i - 1], item) ? all.at(-1).push(item) : all.push([item])));
  return all;
}

function movingMean(samples, reachS) {
  let first = 0, end = 0, sum = 0;
  return samples.map(([time]) => {
    while (end < samples.length && samples[end][0] <= time + reachS) sum += samples[end++][1];
    while (samples[first][0] < time - reachS) sum -= samples[first++][1];
    return sum / (end - first);
  });
}

// Without its baseline, and turned over: a pulse absorbs light, so it lowers the counts.
export function shapeWave(samples) {
  const baseline = movingMean(samples, 0.5);
  const smooth = movingMean(samples, 0.025);
  return samples.map(([time], i) => [time, baseline[i] - smooth[i]]);
}

let waveSize = 0;

export function drawWave(canvas, wave, endS) {
  const { pen, width, height } = blank(canvas);
  const x = (time) => (width - 6) * (1 - (endS - time) / WAVE_S);
  for (let second = Math.floor(endS); second > endS - WAVE_S; second--) {
    stroke(pen, [[x(second), 0], [x(second), height]], "line", 1);
  }
  const shown = wave.filter(([time]) => time <= endS && time >= endS - WAVE_S);
  if (!shown.length) return;
  const size = Math.max(1, ...shown.map(([, value]) => Math.abs(value)));
  waveSize = size > waveSize ? size : waveSize + 0.05 * (size - waveSize);
  const point = ([time, value]) => [x(time), height * (0.5 - (0.45 * value) / waveSize)];
  for (const run of runs(shown, (a, b) => b[0] - a[0] < LONGEST_SAMPLE_GAP_S)) {
    stroke(pen, run.map(point), "pulse", 2.25);
  }
  dot(pen, point(shown.at(-1)), "pulse");
}

const timeAxis = (width, [fromS, toS]) => (time) =>
  AXIS_PX + ((width - AXIS_PX - 6) * (time - fromS)) / (toS - fromS);

export function timeAt(canvas, [fromS, toS], x) {
  return Math.round(fromS + ((x - AXIS_PX) * (toS - fromS)) / (canvas.clientWidth - AXIS_PX - 6));
}

export function drawTrend(canvas, readings, span, pointed) {
  const { pen, width, height } = blank(canvas);
  const rated = readings.filter((reading) => reading.bpm !== null);
  const rates = rated.length ? rated.map((reading) => reading.bpm) : [60, 100];
  const step = Math.max(...rates) - Math.min(...rates) > 45 ? 20 : 10;
  const low = step * Math.floor((Math.min(...rates) - 3) / step);
  const high = step * Math.ceil((Math.max(...rates) + 3) / step);
  const floor = height - 22;
  const x = timeAxis(width, span);
  const y = (bpm) => floor - ((floor - 8) * (bpm - low)) / (high - low);
  const point = (reading) => [x(reading.time_s), y(reading.bpm)];

  pen.fillStyle = colour("quiet");
  pen.textAlign = "right";
  for (let bpm = low; bpm <= high; bpm += step) {
    stroke(pen, [[AXIS_PX, y(bpm)], [width - 6, y(bpm)]], "line", 1);
    pen.fillText(bpm, AXIS_PX - 8, y(bpm) + 4);
  }
  pen.textAlign = "center";
  const tick = TICKS_S.find((seconds) => x(seconds) - x(0) > 64) ?? 1800;
  for (let time = tick * Math.ceil(span[0] / tick); x(time) < width - 22; time += tick) {
    pen.fillText(clock(time), x(time), height - 4);
  }

  const wash = pen.createLinearGradient(0, 0, 0, floor);
  wash.addColorStop(0, `${colour("pulse")}40`);
  wash.addColorStop(1, `${colour("pulse")}00`);
  for (const unbroken of runs(rated, (a, b) => b.time_s - a.time_s === 1)) {
    let before = [];
    for (const run of runs(unbroken, (a, b) => a.status === b.status)) {
      const points = [...before, point(run[0]), ...run.map(point)];
      before = points.slice(-1);
      if (run[0].status !== "ok") {
        stroke(pen, points, "doubt", 2, [3, 5]);
        continue;
      }
      trace(pen, [[points[0][0], floor], ...points, [points.at(-1)[0], floor]]);
      pen.fillStyle = wash;
      pen.fill();
      stroke(pen, points, "pulse", 2.25);
    }
  }
  if (pointed) stroke(pen, [[x(pointed.time_s), 8], [x(pointed.time_s), floor]], "quiet", 1);
  const marked = pointed ?? readings.at(-1);
  if (marked?.bpm) dot(pen, point(marked), marked.status === "ok" ? "pulse" : "doubt");
}

export function drawBand(canvas, readings, span, field, kinds) {
  const { pen, width, height } = blank(canvas);
  const x = timeAxis(width, span);
  pen.roundRect(AXIS_PX, 0, width - AXIS_PX - 6, height, 5);
  pen.clip();
  pen.fillStyle = colour("line");
  pen.fill();
  for (const run of runs(readings, (a, b) => a[field] === b[field] && b.time_s - a.time_s === 1)) {
    const kind = kinds[run[0][field]];
    if (!kind) continue;
    pen.fillStyle = kind.colour;
    const left = Math.round(x(run[0].time_s - 1));
    pen.fillRect(left, 0, Math.round(x(run.at(-1).time_s)) - left, height);
  }
}
