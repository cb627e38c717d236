// The values of one second, in a box beside the cursor.

const BOX_GAP_PX = 12;

// Each is a title, a value and perhaps the style of its colour.
function valuesAt(run, time) {
  const values = [];
  const [row] = rowsIn(run.time, time - 1, time);
  const add = (title, value, unit) => Number.isFinite(value) && values.push([title, `${value.toFixed(1)}${unit}`]);
  add("Rate", run.bpm[row], " BPM");
  add("Reference", run.reference.bpm[rowsIn(run.reference.time, time - 2, time)[0]], " BPM");
  if (row === undefined) return [...values, ["Status", "No reading"]];
  for (const { title, names, styles, codes } of run.bands) {
    if (codes[row]) values.push([title, names[codes[row]], styles[codes[row]]]);
  }
  add("Oxygen, uncalibrated", run.spo2[row], "%");
  const intervals = rowsIn(run.intervals.time, time - 1, time).map((each) => run.intervals.ms[each]);
  if (intervals.length) values.push(["Intervals", `${intervals.join(", ")} ms`]);
  return values;
}

// Names may come from a file, so they go in as text.
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

class ValuesBox {
  constructor(run) {
    this.run = run;
    this.box = Object.assign(element("div", ""), { id: "values", hidden: true });
    this.box.setAttribute("role", "status");
    document.body.append(this.box);
  }

  // `across` is the cursor's place in the chart, from 0 to 1.
  show(time, chart, across) {
    const since = `${this.run.start === null ? "" : ` ${elapsed(time)}`} from the start`;
    const lines = valuesAt(this.run, time).map(([title, value, style]) =>
      element("p", "", element("span", "quiet", `${title} `), ...(style ? [element("i", style)] : []), value),
    );
    this.box.replaceChildren(element("b", "", moment(this.run, time)), element("small", "", since), ...lines);
    this.box.hidden = false;
    const { left, top, bottom, width } = chart.getBoundingClientRect();
    const x = left + across * width;
    const { offsetWidth: boxWidth, offsetHeight: boxHeight } = this.box;
    const beside = across < 0.5 ? x + BOX_GAP_PX : x - BOX_GAP_PX - boxWidth;
    const belowControls = document.getElementById("controls").getBoundingClientRect().bottom;
    const placed = clamp(beside, 0, document.documentElement.clientWidth - boxWidth);
    // On a phone there may be no room beside the cursor, and the box must not hide the chart.
    const clear = bottom + boxHeight <= innerHeight ? bottom : Math.max(top - boxHeight, 0);
    const level = clamp(top, belowControls, innerHeight - boxHeight);
    this.box.style.left = `${placed}px`;
    this.box.style.top = `${scrollY + (placed === beside ? level : clear)}px`;
    document.body.style.setProperty("--cursor", `${100 * across}%`);
    document.body.classList.add("pointing");
  }

  hide() {
    this.box.hidden = true;
    document.body.classList.remove("pointing");
  }
}
