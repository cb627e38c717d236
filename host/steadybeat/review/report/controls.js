// One view of time for all the charts, and the mouse, fingers and keys that move it.

const LEAST_SPAN_S = 10;
const LEAST_DRAG_PX = 8;
const CURSOR_STEPS = 100; // presses of an arrow key, across the view
const WHEEL_PX_TO_DOUBLE = 150;
const HINTS = {
  mouse: "Drag across a chart to zoom.",
  touch: "Pinch to zoom, tap for values.",
  keys: "Arrows move, + and \u2212 zoom, Esc shows all.",
};

const byId = (id) => document.getElementById(id);
const hint = (means) => (byId("hint").textContent = HINTS[means]);

class View {
  constructor(run, charts) {
    Object.assign(this, { run, charts, values: new ValuesBox(run), cursor: null });
    this.showAll();
  }

  get span() {
    return this.to - this.from;
  }

  get isZoomed() {
    return this.span < this.run.span[1] - this.run.span[0];
  }

  timeAt(across) {
    return this.from + across * this.span;
  }

  // Shows `span` seconds, with `time` at the place `across` as far as the run's ends allow.
  place(time, across, span) {
    const [first, last] = this.run.span;
    span = Math.min(Math.max(span, LEAST_SPAN_S), last - first);
    this.from = clamp(time - across * span, first, last - span);
    this.to = this.from + span;
    this.values.hide();
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  show(from, to) {
    this.place((from + to) / 2, 0.5, to - from);
  }

  showAll() {
    this.show(...this.run.span);
  }

  zoom(factor, across = 0.5) {
    this.place(this.timeAt(across), across, this.span / factor);
  }

  move(spans) {
    this.place(this.timeAt(spans), 0, this.span);
  }

  point(time, chart) {
    this.cursor = clamp(Math.round(time), Math.max(Math.ceil(this.from), this.run.span[0] + 1), Math.floor(this.to));
    this.values.show(this.cursor, chart, (this.cursor - this.from) / this.span);
  }

  draw() {
    this.frame = null;
    const [first, last] = this.run.span;
    const scene = this.isZoomed ? sceneOf(this.run, this) : null;
    if (scene) for (const chart of this.charts) chart.draw(scene);
    document.body.classList.toggle("zoomed", this.isZoomed);
    byId("step").textContent = scene?.stepLength > 1 ? `${scene.stepLength} s a point. ` : "";
    byId("shown").textContent = [this.from, this.to].map((time) => moment(this.run, Math.round(time))).join(" to ");
    const usable = {
      earlier: this.from > first,
      later: this.to < last,
      in: Math.round(this.span) > LEAST_SPAN_S,
      out: this.isZoomed,
      all: this.isZoomed,
    };
    // Not `disabled`, which would drop the keyboard's focus.
    for (const [id, can] of Object.entries(usable)) byId(id).setAttribute("aria-disabled", !can);
  }
}

function acrossOf(chart, clientX) {
  const { left, width } = chart.getBoundingClientRect();
  return clamp((clientX - left) / width, 0, 1);
}

function markChosen(...places) {
  document.body.classList.toggle("choosing", places.length > 0);
  if (!places.length) return;
  document.body.style.setProperty("--chosen-left", `${100 * Math.min(...places)}%`);
  document.body.style.setProperty("--chosen-right", `${100 - 100 * Math.max(...places)}%`);
}

// A drag chooses a part, but one finger moves a view that is already zoomed. Two fingers pinch.
function followPointers(view, chart) {
  const held = new Map();
  let gesture = null;
  const middle = () => acrossOf(chart, [...held.values()].reduce((sum, x) => sum + x) / held.size);
  const spread = () => Math.max(Math.max(...held.values()) - Math.min(...held.values()), LEAST_DRAG_PX);
  const finish = (event) => {
    held.delete(event.pointerId);
    gesture = null;
    markChosen();
  };

  chart.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    chart.setPointerCapture(event.pointerId);
    held.set(event.pointerId, event.clientX);
    markChosen();
    gesture = {
      moves: held.size > 1 || (event.pointerType === "touch" && view.isZoomed),
      x: event.clientX,
      across: middle(),
      time: view.timeAt(middle()),
      span: view.span,
      spread: spread(),
      dragged: held.size > 1,
    };
  });
  chart.addEventListener("pointermove", (event) => {
    const across = acrossOf(chart, event.clientX);
    if (!held.size) view.point(view.timeAt(across), chart);
    if (!gesture || !held.has(event.pointerId)) return;
    held.set(event.pointerId, event.clientX);
    gesture.dragged ||= Math.abs(event.clientX - gesture.x) >= LEAST_DRAG_PX;
    if (!gesture.dragged) return;
    view.values.hide();
    if (gesture.moves) view.place(gesture.time, middle(), (gesture.span * gesture.spread) / spread());
    else markChosen(gesture.across, across);
  });
  chart.addEventListener("pointerup", (event) => {
    const time = view.timeAt(acrossOf(chart, event.clientX));
    if (gesture && !gesture.dragged) view.point(time, chart);
    else if (gesture && !gesture.moves) view.show(Math.min(gesture.time, time), Math.max(gesture.time, time));
    finish(event);
  });
  chart.addEventListener("pointercancel", finish);
  chart.addEventListener("pointerleave", (event) => event.pointerType === "touch" || view.values.hide());
  chart.addEventListener("dblclick", () => view.showAll());
}

// A plain turn of the wheel is the page's. A touchpad's pinch arrives as a turn with Ctrl.
function followWheel(view, chart) {
  const turned = (event) => {
    const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (event.ctrlKey) view.zoom(2 ** (-event.deltaY / WHEEL_PX_TO_DOUBLE), acrossOf(chart, event.clientX));
    else if (sideways && view.isZoomed) view.move((event.deltaX || event.deltaY) / chart.clientWidth);
    else return;
    event.preventDefault();
  };
  chart.addEventListener("wheel", turned, { passive: false });
}

function followKeys(view, chart) {
  chart.tabIndex = 0;
  chart.setAttribute("role", "group");
  chart.setAttribute("aria-describedby", "hint");
  chart.addEventListener("focus", () => chart.matches(":focus-visible") && hint("keys"));
  chart.addEventListener("blur", () => view.values.hide());
  chart.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const inView = (time) => time !== null && time >= view.from && time <= view.to;
    let time = inView(view.cursor) ? view.cursor : Math.round(view.timeAt(0.5));
    const step = Math.ceil(view.span / CURSOR_STEPS) * (event.shiftKey ? 10 : 1);
    const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
    const moved = { ArrowLeft: time - step, ArrowRight: time + step, Home: view.run.span[0], End: view.run.span[1] };
    if (factor) view.zoom(factor, (time - view.from) / view.span);
    else if (event.key in moved) time = moved[event.key];
    else return;
    event.preventDefault();
    if (!inView(time)) view.place(time, time < view.from ? 0 : 1, view.span);
    view.point(time, chart);
  });
}

function followButtons(view) {
  const actions = {
    earlier: () => view.move(-0.5),
    later: () => view.move(0.5),
    in: () => view.zoom(2),
    out: () => view.zoom(0.5),
    all: () => view.showAll(),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  document.querySelectorAll(".rests tbody th").forEach((cell, index) => {
    const button = Object.assign(element("button", "", cell.textContent), { title: "Zoom to this rest" });
    button.addEventListener("click", () => view.show(...view.run.rests[index]));
    cell.replaceChildren(button);
  });
}

async function start() {
  const run = await unpackRun(byId("controls").dataset.run);
  const charts = [...document.querySelectorAll(".chart[data-draws]")];
  const view = new View(run, await Promise.all(charts.map(ZoomedChart.beside)));
  for (const chart of charts) {
    followPointers(view, chart);
    followWheel(view, chart);
    if (chart.dataset.draws !== "band") followKeys(view, chart);
  }
  followButtons(view);
  document.addEventListener("keydown", (event) => event.key === "Escape" && view.showAll());
  document.addEventListener("pointerdown", (event) => {
    hint(event.pointerType === "touch" ? "touch" : "mouse");
    view.values.hide();
  });
  addEventListener("resize", () => view.values.hide());
  hint(matchMedia("(pointer: coarse)").matches ? "touch" : "mouse");
  document.body.classList.add("scripted");
  byId("controls").hidden = false;
}

// An older browser keeps the page as it is with scripts off.
if (globalThis.DecompressionStream) start();
