// The selected node: its centers, its clients if it is a center, and switches to fail it and its links.

import { button, byId, counted, element, formatted, refill } from "./dom.js";
import { failure } from "./failures.js";
import { failureSwitch, headedList, loadBar, nodeButton, ofCapacity, remark } from "./lists.js";
import { iconOf, markOf } from "./marks.js";
import { NONE } from "./paths.js";

const BUSIEST_SHOWN = 5;
const WEAK_SPOTS_SHOWN = 5;

export function showSelection(network, state, goTo) {
  const panel = byId("selection");
  const { selected: node, reach } = state;
  if (panel.dataset.node !== String(node)) panel.scrollTop = 0;
  panel.dataset.node = node;
  if (node === NONE) return refill(panel, invitation(network, state, goTo));
  const primaries = state.outcome.serving.origin;
  const row = (other, { distance: lengths }, isPrimary) => {
    const distance = other === node && !lengths[other] ? "here" : network.distanceText(lengths[other]);
    return [nodeButton(network, other, goTo), remark(`${isPrimary ? "primary" : "standby"}, ${distance}`)];
  };
  const links = network.relays || network.survive.includes("links") ? network.linksAt[node] : [];
  const close = button("×", () => state.select(NONE), { class: "close", "aria-label": "Clear the selection" });
  refill(
    panel,
    element("header", {}, element("h3", {}, iconOf(markOf(network, node)), network.names[node]), close),
    element("p", { class: "quiet" }, describe(network, state, node)),
    element("p", { class: "actions" }, switchesFor(network, state, node)),
    headedList("its-centers", "Its centers", reach.centers, (each) => row(each, reach.tree, each === primaries[node])),
    headedList("its-clients", "Its clients", reach.clients, (each) =>
      row(each, reach.inward, primaries[each] === node),
    ),
    headedList("its-links", "Its links", links, (link) => linkRow(network, state, link, goTo)),
  );
}

// While nothing is selected: the weak spots, and the centers with the most load, whose failure shows the most.
function invitation(network, state, goTo) {
  const { loads, overload } = network.view;
  const busiest = [...network.centers].sort((a, b) => loads[b][0] - loads[a][0]);
  const centerRow = (center) => {
    const [normal, worst] = loads[center];
    const stop = failureSwitch(state, failure("center", center), "Stop", `Stop ${network.names[center]}`);
    const figure = remark(formatted(normal) + ofCapacity(network, center));
    return [nodeButton(network, center, goTo), figure, loadBar(network, center, normal, worst ?? normal), stop];
  };
  const weakSpots = [...(overload ? [NONE] : []), ...new Set([...network.unprotected, ...network.short])];
  const weakRow = (client) => (client === NONE ? overloadRow(state, overload) : weakSpot(network, state, client, goTo));
  return [
    headedList("weak-spots", "Weak spots", weakSpots, weakRow, WEAK_SPOTS_SHOWN),
    element("h2", {}, "Who serves whom?"),
    element("p", { class: "quiet hint" }, "Select a node to see its centers, or a center to see its clients."),
    headedList(
      "busiest",
      overload ? "Load by nearest center" : "Normal and worst load",
      busiest,
      centerRow,
      BUSIEST_SHOWN,
    ),
  ];
}

function overloadRow(state, { load, capacity, failures }) {
  const attributes = { class: "switch", "aria-label": "Show the overload" };
  const show = failures?.length && button("Show", () => state.setFailures(failures), attributes);
  return [element("span", {}, "Overload"), remark(`${formatted(load)} on ${formatted(capacity)} of capacity`), show];
}

function weakSpot(network, state, client, goTo) {
  const failures = network.view.breaking[client];
  const fate = failures?.length === 0 ? "never served" : network.unprotected.has(client) ? "unprotected" : "short";
  const attributes = { class: "switch", "aria-label": `Show what cuts off ${network.names[client]}` };
  const show = failures?.length && button("Show", () => state.setFailures(failures), attributes);
  return [nodeButton(network, client, goTo), remark(fate), show];
}

function describe(network, { outcome, reach }, node) {
  const role = network.roleOf(node);
  const sentences = [role[0].toUpperCase() + role.slice(1)];
  if (network.clients.has(node) && network.failures[node] > network.usualFailures) {
    sentences.push(`Critical: must survive ${counted(network.failures[node], "failure")}`);
  }
  if (network.centers.has(node)) {
    const [normal, worst] = network.view.loads[node];
    const most = worst > normal ? `, and at most ${formatted(worst)} after failures` : "";
    sentences.push(`Its normal load is ${formatted(normal)}${ofCapacity(network, node)}${most}`);
  }
  if (!network.candidates.has(node)) sentences.push("No center may go here");
  if (network.guessed.has(node)) sentences.push("It has no coordinates, so its place on the map is a guess");
  if (outcome.damage.nodes.has(node)) sentences.push("It has failed");
  else if (network.clients.has(node) && !reach.centers.length) sentences.push("No working center is in its reach");
  return `${sentences.join(". ")}.`;
}

function switchesFor(network, state, node) {
  const worst = network.view.breaking[node];
  return [
    network.centers.has(node) && failureSwitch(state, failure("center", node), "Stop center"),
    failureSwitch(state, failure("node", node), "Fail node"),
    worst?.length && button("Show what cuts it off", () => state.setFailures(worst), { "data-key": "worst" }),
  ];
}

function linkRow(network, state, link, goTo) {
  const other = network.across(link, state.selected);
  const length = network.inHops
    ? ""
    : network.distanceText(network.lengthFrom(state.selected, link) ?? network.lengthFrom(other, link));
  const cut = failureSwitch(state, failure("link", link), "Cut", `Cut ${network.linkName(link)}`);
  return [nodeButton(network, other, goTo), remark(length + network.parallelSuffix(link)), cut];
}
