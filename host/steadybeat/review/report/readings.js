// Every reading, as zooming.py packed it, and their means over steps of time.

async function unpackRun(base64) {
  const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const unpacked = (value) => {
    if (!value?.changes) return value;
    let sum = 0;
    return Float64Array.from(value.changes, (change) => (change === null ? NaN : (sum += change) / value.scale));
  };
  const walk = (parent) => {
    for (const [name, value] of Object.entries(parent)) {
      parent[name] = unpacked(value);
      if (value && typeof value === "object" && !value.changes) walk(value);
    }
    return parent;
  };
  return walk(await new Response(stream).json());
}

// The first row whose time is later than `time`.
function rowAfter(times, time) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function rowsIn(times, from, to) {
  const first = rowAfter(times, from);
  return Array.from({ length: rowAfter(times, to) - first }, (_, index) => first + index);
}

// Each step holds the times with from < time <= to. They keep their places as the view moves, and
// one more on the left lets a line reach the edge.
function stepsIn(run, view) {
  const [first, last] = run.span;
  const length = Math.ceil((view.to - view.from) / run.limits.points);
  const steps = [];
  const start = first + Math.max(Math.floor((view.from - first) / length) - 1, 0) * length;
  for (let from = start; from < view.to; from += length) {
    const to = Math.min(from + length, last);
    steps.push({ from, to, rows: rowsIn(run.time, from, to) });
  }
  return { steps, length };
}

function mean(values, rows) {
  const given = rows.filter((row) => !Number.isNaN(values[row]));
  return given.reduce((sum, row) => sum + values[row], 0) / given.length;
}

function commonestStyle(band, rows) {
  const counts = band.styles.map(() => 0);
  for (const row of rows) counts[band.codes[row]] += 1;
  return band.styles[counts.indexOf(Math.max(...counts))];
}
