// The start of a sweep's page: its chart, the choice of axes, and the map of the case that is clicked.

import { chartOf } from "./chart.js";
import { byId, element, embedded, refill } from "./dom.js";
import { showTables } from "./tables.js";

function startSweep() {
  const { settings, measures, cases } = embedded("chart");
  const counts = measures.find(({ title }) => title === "Centers").values;
  const choices = [...settings, { title: "number of centers", texts: counts.map(String), numbers: counts }];
  let chosen;

  function draw() {
    const [measure, across] = [measures[byId("up").selectedIndex], choices[byId("across").selectedIndex]];
    // The number of centers stands in for the first setting, whose values decide it.
    const varies = (setting) => setting.key !== "seed" && new Set(setting.texts).size > 1;
    const others = settings.filter((setting) => setting !== (across.key ? across : settings[0]) && varies(setting));
    const width = 0.85 * byId("frame").clientWidth;
    const { drawing, key, tickLetters } = chartOf({ cases, measure, across, others, width, chosen, choose });
    byId("plot-title").textContent = `${measure.title} by ${across.title}`;
    byId("frame").style.setProperty("--tick-letters", tickLetters);
    refill(byId("frame"), drawing);
    refill(byId("key"), key);
  }

  function choose(number) {
    chosen = number;
    draw();
    showCase(cases[number]);
  }

  for (const [id, options] of Object.entries({ up: measures, across: choices })) {
    refill(
      byId(id),
      options.map(({ title }) => element("option", {}, title)),
    );
    byId(id).addEventListener("change", draw);
  }
  draw();
  addEventListener("resize", draw);
  showTables();
}

// The map is that of the case's own report, in the folder beside this page.
function showCase({ label, href, centers }) {
  const panel = byId("case");
  const heading = element("h2", {}, label[0].toUpperCase() + label.slice(1));
  const line = element("p", { class: "quiet" }, `${centers}. `, element("a", { href }, "Open its report"));
  refill(
    panel,
    element("header", {}, heading, line),
    element("iframe", { src: `${href}?map`, title: `Map of ${label}` }),
  );
  panel.hidden = false;
  panel.scrollIntoView({ block: "nearest" });
}

startSweep();
