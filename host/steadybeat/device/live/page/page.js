// Keeps the page in step with the monitor. What a device sends is only ever set as text.
import { WAVE_S, clock, drawBand, drawTrend, drawWave, shapeWave, timeAt } from "./charts.js";

// Okabe and Ito's colours, which stay apart for colour-blind readers.
const KINDS = {
  activity: {
    sit: { name: "Sitting", colour: "#56b4e9" },
    stand: { name: "Standing", colour: "#009e73" },
    walk: { name: "Walking", colour: "#e69f00" },
    run: { name: "Running", colour: "#d55e00" },
  },
  filter: {
    peaks: { name: "Peaks", colour: "#56b4e9" },
    walk: { name: "Walking FFT", colour: "#e69f00" },
    run: { name: "Running FFT", colour: "#d55e00" },
    tracker: { name: "Tracker", colour: "#0072b2" },
    tracker_slow: { name: "Slow tracker", colour: "#cc79a7" },
  },
};
const RHYTHMS = { regular: "Regular", irregular: "Irregular" };
const HISTORY_S = 3600;
const SILENCE_MS = 3000;
const FRAME_MS = 33;
// The wave is drawn this far behind its newest sample, so that it glides between updates.
const WAVE_LAG_S = 0.5;
const ENDED = { status: "stale", title: "Stale", advice: "The monitor has stopped, or cannot be reached." };

const element = (id) => document.getElementById(id);
const calm = matchMedia("(prefers-reduced-motion: reduce)");

let readings = [];
let samples = [];
let wave = [];
let now = { status: "waiting" };
let spanS = 600;
let pointerX = null;
let waveEndS = 0;
let silence;

function write(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

function showNow() {
  const current = now.reading ?? {};
  const bpm = current.bpm ? current.bpm.toFixed(0) : "--";
  const percent = now.confidence_percent ?? null;
  document.body.dataset.status = now.status;
  document.title = now.status === "ok" ? `${bpm} BPM · Steadybeat` : `${now.title} · Steadybeat`;
  write("bpm", bpm);
  write("status", now.title);
  write("advice", now.advice);
  write("confidence", percent === null ? "--" : `${percent}%`);
  element("confidence-bar").style.width = `${percent ?? 0}%`;
  write("activity", KINDS.activity[current.activity]?.name ?? "--");
  write("filter", KINDS.filter[current.filter]?.name ?? "--");
  write("rhythm", RHYTHMS[current.rhythm] ?? "--");
  write("variability-note", now.variability_note ?? "");
  write("rmssd", current.rmssd_ms ? `${current.rmssd_ms.toFixed(0)} ms` : "--");
  write("spo2", current.spo2 ? `${current.spo2.toFixed(0)}%` : "--");
}

function showKey(field, shown) {
  const items = Object.entries(KINDS[field]).flatMap(([word, kind]) => {
    const seconds = shown.filter((reading) => reading[field] === word).length;
    if (!seconds) return [];
    const item = document.createElement("li");
    const swatch = document.createElement("i");
    swatch.style.background = kind.colour;
    item.append(swatch, `${kind.name} ${Math.round((100 * seconds) / shown.length)}%`);
    return [item];
  });
  element(`${field}-key`).replaceChildren(...items);
}

function describe({ time_s, bpm, status, doubt, activity, filter }) {
  const why = doubt && doubt !== status ? `${status}: ${doubt}` : status;
  const words = [bpm && `${bpm.toFixed(0)} BPM`, status !== "ok" && why.replaceAll("_", " ")];
  return [clock(time_s), ...words, KINDS.activity[activity]?.name, KINDS.filter[filter]?.name]
    .filter(Boolean)
    .join(" · ");
}

function showHistory() {
  const lastS = readings.at(-1)?.time_s ?? 0;
  const fromS = Math.max(lastS - spanS, (readings[0]?.time_s ?? 1) - 1);
  const span = [fromS, Math.max(lastS, fromS + 60)];
  const shown = readings.filter((reading) => reading.time_s > fromS);
  const pointedS = pointerX === null ? null : timeAt(element("trend"), span, pointerX);
  const pointed = shown.find((reading) => reading.time_s === pointedS);
  drawTrend(element("trend"), shown, span, pointed);
  element("pointed").hidden = !pointed;
  if (pointed) write("pointed", describe(pointed));
  for (const field of Object.keys(KINDS)) {
    drawBand(element(`${field}-band`), shown, span, field, KINDS[field]);
    showKey(field, shown);
  }
  const good = shown.filter((reading) => reading.status === "ok").map((reading) => reading.bpm);
  const mean = good.reduce((sum, bpm) => sum + bpm, 0) / good.length;
  const figures = [Math.min(...good), mean, Math.max(...good)];
  write("range", good.length ? figures.map(Math.round).join(" / ") : "--");
}

function showSilence() {
  now = ENDED;
  write("link", "No connection");
  element("lamp").className = "";
  showNow();
}

function receive(update) {
  clearTimeout(silence);
  silence = setTimeout(showSilence, SILENCE_MS);
  now = update.now;
  write("device", update.device);
  write("link", update.link);
  write("health", update.health);
  element("lamp").className = update.connected ? "up" : "";
  document.body.classList.toggle("strap", update.strap);
  showNow();
  if (update.readings.length) {
    readings = readings.concat(update.readings).slice(-HISTORY_S);
    showHistory();
  }
  if (update.wave.length) {
    const newestS = update.wave.at(-1)[0];
    samples = samples.concat(update.wave).filter(([time]) => time > newestS - WAVE_S - 3);
    wave = shapeWave(samples);
  }
}

let lastFrameMs = 0;
let beatPhase = 0;

function animate(frameMs) {
  requestAnimationFrame(animate);
  const elapsedS = (frameMs - lastFrameMs) / 1000;
  if (1000 * elapsedS < (calm.matches ? 1000 : FRAME_MS)) return;
  lastFrameMs = frameMs;
  const newestS = wave.at(-1)?.[0] ?? 0;
  const behindS = newestS - WAVE_LAG_S - waveEndS;
  waveEndS = Math.min(newestS, waveEndS + (Math.abs(behindS) > 1 ? behindS : elapsedS * (1 + behindS)));
  drawWave(element("wave"), wave, waveEndS);
  const beating = now.status === "ok" && !calm.matches;
  beatPhase = beating ? (beatPhase + (elapsedS * now.reading.bpm) / 60) % 1 : 1;
  element("heart").style.scale = 1 + 0.22 * (1 - beatPhase) ** 3;
}

for (const button of element("spans").children) {
  button.onclick = () => {
    spanS = Number(button.dataset.seconds);
    for (const other of element("spans").children) other.ariaPressed = String(other === button);
    showHistory();
  };
}
element("trend").onpointermove = element("trend").onpointerleave = (event) => {
  pointerX = event.type === "pointerleave" ? null : event.offsetX;
  showHistory();
};
new ResizeObserver(showHistory).observe(element("trend"));
matchMedia("(prefers-color-scheme: dark)").onchange = showHistory;

const updates = new EventSource("updates");
updates.onopen = () => {
  // Each connection starts with all that the monitor remembers, and may be to a new monitor.
  [readings, samples, wave] = [[], [], []];
  showHistory();
};
updates.onmessage = (message) => receive(JSON.parse(message.data));
updates.onerror = showSilence;
requestAnimationFrame(animate);
