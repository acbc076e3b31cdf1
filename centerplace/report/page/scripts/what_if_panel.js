// The failures that the reader has set, and what becomes of the clients.

import { button, byId, counted, element, formatted, refill } from "./dom.js";
import { failure, nameOf, parsed } from "./failures.js";
import { failureSwitch, headedList, loadBar, nodeButton, ofCapacity, remark } from "./lists.js";
import { iconOf } from "./marks.js";

const FATES = {
  stranded: ["Stranded", "no center in reach"],
  cutOff: ["Cut off", "no candidate in reach"],
  excused: ["Excused", "no link left"],
  failedOver: ["Failing over"],
  unserved: ["Never served", "even with no failure"],
};

const LEAST_GAIN = 1e-6; // of a load; less is round-off
const MOVES_SHOWN = 6;

export function showWhatIf(network, state, goTo) {
  const { failures, outcome } = state;
  showVerdict(network, state);
  const restore = button("Restore all", () => state.setFailures([]), { class: "plain" });
  const fateList = ([fate, [heading, why]]) => {
    const takenOver = (client) => {
      const { origin, distance } = outcome.serving;
      return `to ${network.names[origin[client]]}, ${network.distanceText(distance[client])}`;
    };
    const row = (client) => [nodeButton(network, client, goTo), remark(why ?? takenOver(client))];
    return headedList(`fate-${fate}`, [fate !== "unserved" && iconOf(fate), heading], outcome.fates[fate], row);
  };
  const chips = [...failures].map((one) => chip(network, state, one));
  const actions = element("p", { class: "actions" }, chips, restore);
  refill(
    byId("outcome"),
    failures.size ? [actions, loadMoves(network, state, goTo), Object.entries(FATES).map(fateList)] : [],
  );
}

// The centers that gain load, the most first. A sample of the clients would understate it.
function loadMoves(network, { outcome, intact }, goTo) {
  const gain = (center) => outcome.loads[center] - intact.loads[center];
  const gaining = [...network.centers].filter((center) => gain(center) > LEAST_GAIN * outcome.loads[center]);
  const row = (center) => {
    const [before, after] = [intact.loads[center], outcome.loads[center]];
    const figures = remark(`${formatted(before)} → ${formatted(after)}${ofCapacity(network, center)}`);
    return [nodeButton(network, center, goTo), figures, loadBar(network, center, before, after)];
  };
  gaining.sort((a, b) => gain(b) - gain(a));
  return !network.isSample && headedList("load-moves", "The load moves to", gaining, row, MOVES_SHOWN);
}

// The list of groups is built once, so that it keeps its length and its focus while they are switched.
export function offerGroups(network, state) {
  const row = (number) => {
    const { name, nodes, links } = network.groups[number];
    const sizes = [nodes.length && counted(nodes.length, "node"), links.length && counted(links.length, "link")];
    return [failureSwitch(state, failure("group", number), name), remark(sizes.filter(Boolean).join(", "))];
  };
  refill(byId("groups"), headedList("group-list", "Fail a shared-risk group", [...network.groups.keys()], row));
  state.onChange(() => {
    for (const each of byId("groups").querySelectorAll(".switch")) {
      each.setAttribute("aria-pressed", state.failures.has(each.dataset.key));
    }
  });
}

function chip(network, state, one) {
  const label = `${parsed(one).kind} ${nameOf(network, one)}`;
  return button(label, () => state.toggle(one), { class: "chip", "aria-label": `Restore ${label}` });
}

function showVerdict(network, state) {
  const verdict = byId("verdict");
  const { served, fates, excess } = state.outcome;
  const lost = fates.stranded.length + fates.cutOff.length;
  verdict.className = state.failures.size ? (lost || excess ? "bad" : "good") : "";
  if (!state.failures.size) return refill(verdict);
  const harms = [
    lost && `${counted(lost, "client")} ${lost === 1 ? "loses" : "lose"} service.`,
    excess && `A load of ${formatted(excess)} does not fit.`,
  ];
  const headline = harms.filter(Boolean).join(" ") || "No client loses service.";
  const movers = `${formatted(served)} served, ${formatted(fates.failedOver.length)} by another center.`;
  const unserved = fates.unserved.length ? ` ${formatted(fates.unserved.length)} never served.` : "";
  const sample = network.isSample ? " These counts are of the sample only." : "";
  refill(verdict, element("strong", {}, headline), ` ${movers}${unserved} ${promiseAbout(network, state)}${sample}`);
}

// Whether the plan promised to survive these failures, and if so, why a client may still have lost service.
function promiseAbout(network, { failures, outcome }) {
  const kinds = new Set([...failures].map((one) => parsed(one).kind));
  const unplanned = [...kinds].filter((kind) => !network.survive.includes(`${kind}s`));
  if (unplanned.length) return `The plan makes no promise about ${unplanned.join(" or ")} failures.`;
  const { stranded, cutOff } = outcome.fates;
  const owed = stranded.filter((client) => failures.size <= network.failures[client]);
  if (owed.some((client) => network.unprotectedAs !== "leftOut" || !network.unprotected.has(client))) {
    return "This breaks the plan's promise.";
  }
  if (owed.length)
    return `The budget left out ${owed.length === stranded.length ? "those" : "some of those"} stranded.`;
  if (failures.size > network.usualFailures) {
    return `This is beyond the ${counted(network.usualFailures, "failure")} that the plan is made for.`;
  }
  if (outcome.excess) return "This breaks the plan's promise.";
  return cutOff.length ? "No placement could serve those cut off." : "This is within the plan's promise.";
}
