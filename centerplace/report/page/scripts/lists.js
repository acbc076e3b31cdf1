// The headed lists of the side panel.

import { button, element, formatted } from "./dom.js";

const FIRST_ROWS = 30;
const MORE_ROWS = 300;

// How far the reader has opened each list, so that it does not fold up whenever a switch in it is pressed.
const openedRows = new Map();

export function headedList(id, heading, items, rowOf, firstRows = FIRST_ROWS) {
  if (!items.length) return null;
  const list = element("ul", { class: "rows" });
  const more = button("", () => openedRows.set(id, extend(MORE_ROWS)), { class: "plain" });
  function extend(count) {
    const added = items.slice(list.children.length, list.children.length + count);
    list.append(...added.map((item) => element("li", {}, rowOf(item))));
    more.textContent = `and ${formatted(items.length - list.children.length)} more`;
    more.hidden = list.children.length === items.length;
    return list.children.length;
  }
  extend(openedRows.get(id) ?? firstRows);
  const title = element("h4", {}, heading, element("span", { class: "count" }, formatted(items.length)));
  return element("div", { id }, title, list, more);
}

export const remark = (text) => element("small", {}, text);

export const nodeButton = (network, node, goTo) =>
  button(network.names[node], () => goTo(node), { class: "plain name" });

// A center's load as a bar: solid up to `load`, pale up to `more`, and with a tick at any capacity.
export function loadBar(network, center, load, more) {
  const capacity = network.capacityOf(center);
  const most = Object.values(network.view.loads).reduce((a, figures) => Math.max(a, ...figures), more) || 1;
  const percent = (amount) => `${(100 * amount) / most}%`;
  return element(
    "span",
    { class: `load ${capacity !== null && more > capacity * (1 + 1e-6) ? "over" : ""}`, "aria-hidden": true },
    element("i", { class: "more", style: `width: ${percent(more)}` }),
    element("i", { style: `width: ${percent(load)}` }),
    capacity !== null && element("u", { style: `left: ${percent(capacity)}` }),
  );
}

export function ofCapacity(network, center) {
  return network.capacityOf(center) === null ? "" : ` of ${formatted(network.capacityOf(center))}`;
}

export function failureSwitch(state, one, label, spokenLabel) {
  const attributes = { "aria-pressed": state.failures.has(one), "aria-label": spokenLabel, "data-key": one };
  return button(label, () => state.toggle(one), { class: "switch", ...attributes });
}
