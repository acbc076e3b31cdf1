// A sweep's chart, in percentages of its frame, so that it fits any width.

import { element, formatted } from "./dom.js";

const SERIES_SHAPES = [
  "M0-6.5L6.5 0L0 6.5L-6.5 0Z",
  "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0Z",
  "M-4.5-4.5h9v9h-9Z",
  "M0-6.5L6 4.5H-6Z",
  "M0 6.5L6-4.5H-6Z",
];
const MOST_SERIES = 8; // that shape and colour still tell apart
const TICK_ROOM = 14; // pixels between the texts of two ticks
const LETTER = 7; // pixels
const LABEL_HEIGHT = 5; // percent of the frame
const LONGEST_TICK = 20;

// Plot `measure` against `across`, which has `texts` and perhaps `numbers`. Each mix of the `others` gets a line.
export function chartOf({ cases, measure, across, others, width, chosen, choose }) {
  const plotted = [...cases.keys()].filter((number) => measure.values[number] !== null);
  const [x, y] = [axisAcross(across, width), axisUp(measure)];
  const groups = new Map();
  for (const number of plotted) {
    const label = others.map(({ key, texts }) => (key === "topology" ? "" : `${key} `) + texts[number]).join(", ");
    groups
      .set(label, groups.get(label) ?? [])
      .get(label)
      .push(number);
  }
  const series = [...groups].slice(0, MOST_SERIES);
  const labelled = [];

  function point(number, rank) {
    const [left, up, text] = [x.place(number), y.place(measure.values[number]), formatted(measure.values[number])];
    const room = (100 * LETTER * (text.length + 1)) / width;
    const isCrowded = labelled.some(
      (other) => Math.abs(other[0] - left) < room && Math.abs(other[1] - up) < LABEL_HEIGHT,
    );
    if (!isCrowded) labelled.push([left, up]);
    const name = `${cases[number].label}: ${text}`;
    const control = { role: "button", tabindex: 0, "aria-label": name, "aria-pressed": number === chosen };
    const keydown = (event) => ["Enter", " "].includes(event.key) && (event.preventDefault(), choose(number));
    const bound = measure.bounds[number];
    return [
      bound !== null && segment("gap", left, up, left, y.place(bound)),
      element(
        "svg",
        { class: "point", ...at(left, up), ...control, "data-key": number, click: () => choose(number), keydown },
        element("title", {}, name),
        element("circle", { r: 13 }),
        seriesMark(rank),
        !isCrowded && element("text", { y: -11 }, text),
      ),
    ];
  }

  // The line runs through the best case at each place: the best seed, for one.
  function trend(numbers) {
    const best = new Map();
    for (const number of [...numbers].sort((a, b) => cases[b].merit[0] - cases[a].merit[0]))
      best.set(x.place(number), number);
    const corners = [...best]
      .sort((a, b) => a[0] - b[0])
      .map(([left, number]) => [left, y.place(measure.values[number])]);
    return corners.slice(1).map((corner, rank) => segment("trend", ...corners[rank], ...corner));
  }

  const drawing = element(
    "svg",
    { role: "group", "aria-label": "The chart. The table of cases has the same figures." },
    y.ticks.map(([up, text], rank) => [
      segment(rank ? "grid" : "axis", 0, up, 100, up),
      element("text", { class: "y-tick", ...at(0, up), dx: -8, dy: 4 }, text),
    ]),
    x.ticks.map(([left, text]) => element("text", { class: "x-tick", ...at(left, 0), dy: 19 }, text)),
    element("text", { ...at(50, 0), dy: 39 }, across.title[0].toUpperCase() + across.title.slice(1)),
    series.map(([, numbers], rank) =>
      element(
        "g",
        { class: `series-${rank}` },
        trend(numbers),
        numbers.map((number) => point(number, rank)),
      ),
    ),
  );
  const missing = cases.length - series.reduce((count, [, numbers]) => count + numbers.length, 0);
  const hasGaps = plotted.some((number) => ![null, measure.values[number]].includes(measure.bounds[number]));
  const key = [
    series.map(([label], rank) => {
      const icon = element("svg", { viewBox: "-8 -8 16 16", "aria-hidden": true }, seriesMark(rank));
      return label && element("li", { class: `series-${rank}` }, icon, label);
    }),
    [
      "Click a point for its map.",
      hasGaps && "A pale bar runs to the proved bound of a plan that may not be optimal.",
      missing && `The table has ${formatted(missing)} more.`,
    ].map((text) => text && element("li", { class: "quiet" }, text)),
  ];
  return { drawing, key, tickLetters: Math.max(...y.ticks.map(([, text]) => text.length)) };
}

const at = (left, up) => ({ x: `${left}%`, y: `${100 - up}%` });

const segment = (kind, x1, y1, x2, y2) =>
  element("line", { class: kind, x1: `${x1}%`, y1: `${100 - y1}%`, x2: `${x2}%`, y2: `${100 - y2}%` });

const seriesMark = (rank) => element("path", { class: "mark", d: SERIES_SHAPES[rank % SERIES_SHAPES.length] });

// From 0, with round ticks.
function axisUp({ values, bounds }) {
  const most = [...values, ...bounds].reduce((a, b) => Math.max(a, b ?? 0), 0) || 1;
  const power = 10 ** Math.floor(Math.log10(most / 5));
  const round = power * [1, 2, 5, 10].find((factor) => most / (power * factor) <= 6);
  const step = values.every((value) => Number.isInteger(value ?? 0)) ? Math.max(round, 1) : round;
  const count = Math.ceil(most / step);
  const ticks = Array.from({ length: count + 1 }, (_, tick) => [(100 * tick) / count, formatted(tick * step)]);
  return { ticks, place: (value) => (100 * value) / (count * step) };
}

// Numbers are to scale, and any other values get a step each. A tick is left out where it would run into the last.
function axisAcross({ texts, numbers }, width) {
  const steps = [...new Set(texts)];
  const values = numbers ?? texts.map((text) => steps.indexOf(text));
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const margin = Math.max(50 / steps.length, 3);
  const place = (number) =>
    most > least ? margin + ((100 - 2 * margin) * (values[number] - least)) / (most - least) : 50;
  const ticks = [];
  let free = -Infinity;
  for (const number of steps.map((text) => texts.indexOf(text)).sort((a, b) => values[a] - values[b])) {
    const text = texts[number].length > LONGEST_TICK ? `${texts[number].slice(0, LONGEST_TICK - 1)}…` : texts[number];
    const [middle, half] = [(place(number) * width) / 100, (LETTER * text.length + TICK_ROOM) / 2];
    if (middle - half < free) continue;
    ticks.push([place(number), text]);
    free = middle + half;
  }
  return { ticks, place };
}
