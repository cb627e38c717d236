// Ticks and times in words, by the rules of run_clock.py and charts.py.

const DAY_S = 86400;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const twoDigits = (value) => String(Math.floor(value)).padStart(2, "0");

function elapsed(seconds) {
  if (seconds < 3600) return `${Math.floor(seconds / 60)}:${twoDigits(seconds % 60)}`;
  return `${Math.floor(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
}

// `run.start` is already in the run's own zone. Reading it as UTC keeps the viewer's zone out.
function dayAndTime(run, time) {
  const date = new Date(1000 * (run.start + time));
  const parts = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  return [`${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`, parts.map(twoDigits).join(":")];
}

function moment(run, time) {
  if (run.start === null) return elapsed(time);
  const passesMidnight = Math.floor(run.start / DAY_S) !== Math.floor((run.start + run.span[1]) / DAY_S);
  return dayAndTime(run, time).slice(passesMidnight ? 0 : 1).join(" ");
}

function timeAxis(run, { from, to }) {
  const least = (to - from) / run.limits.ticks;
  const step = run.limits.tickSteps.find((each) => each >= least) ?? Math.ceil(least / DAY_S) * DAY_S;
  const start = run.start ?? 0;
  const ticks = [];
  for (let time = Math.ceil((start + from) / step) * step - start; time <= to; time += step) {
    let label = elapsed(time);
    if (run.start !== null) {
      const [day, clockTime] = dayAndTime(run, time);
      label = clockTime.slice(0, step < 60 ? 8 : 5);
      if (!ticks.length || day !== dayAndTime(run, time - step)[0]) label += `\n${day}`;
    }
    ticks.push([time, label]);
  }
  return { low: from, high: to, ticks };
}

function axisWithMarks(marks) {
  return { low: marks[0], high: marks.at(-1), ticks: marks.map((mark) => [mark, String(mark)]) };
}

// Round limits that hold every value, or null if there are no values.
function axisAround(values, leastSpan) {
  const given = values.filter(Number.isFinite);
  if (!given.length) return null;
  const [least, most] = [Math.min(...given), Math.max(...given)];
  const margin = Math.max(leastSpan - (most - least), (most - least) / 20) / 2;
  const [low, high] = [least - margin, most + margin];
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (power * factor) <= 6);
  const first = Math.floor(low / step);
  return axisWithMarks(Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, n) => (first + n) * step));
}

const share = (axis, value) => (value - axis.low) / (axis.high - axis.low);
