// What the map shows for the reader's choices: the nodes under each mark, the links to stress, and whom to name first.

import { servingRoutes } from "./failures.js";
import { COLOURS, MARKS, markOf } from "./marks.js";
import { routesOf } from "./paths.js";

const MOST_SPOKES = 1500;

// Direct distances would be a slab of lines, so only each client's line to its primary center is drawn.
function plainLinksOf(network, outcome) {
  if (network.relays) return [...network.links.keys()];
  return network.clients.size <= MOST_SPOKES ? servingRoutes(network, outcome, network.clients) : [];
}

export function sceneOf(network, { outcome, intact, reach, selected }) {
  const { damage, fates, serving } = outcome;
  const marked = Object.fromEntries(Object.keys(MARKS).map((name) => [name, fates[name] ?? []]));
  const lost = new Set(fates.stranded.filter((client) => !network.centers.has(client)));
  for (const node of network.nodes) {
    if (damage.nodes.has(node)) marked.failed.push(node);
    else if (damage.services.has(node)) marked.stopped.push(node);
    else if (!lost.has(node) || !network.unprotected.has(node)) marked[markOf(network, node)].push(node);
    if (!network.centers.has(node) && !network.removed.has(node)) continue;
    if (network.short.has(node)) marked.shortCenter.push(node);
    if (network.unprotected.has(node) && network.unprotectedAs === "unprotected") marked.unprotectedCenter.push(node);
    if (network.centers.has(node) && !network.candidates.has(node)) marked.forbidden.push(node);
  }
  marked.overloaded = outcome === intact && network.view.overload ? network.view.overload.centers : outcome.full;
  const related = reach ? [...reach.centers, ...reach.clients] : [];
  if (reach) marked.selected.push(selected);
  const takingOver = fates.failedOver.map((client) => serving.origin[client]);
  const affected = [marked.failed, marked.stopped, fates.stranded, fates.cutOff, fates.failedOver, takingOver].flat();
  const dead = network.relays ? [...damage.nodes].flatMap((node) => network.linksAt[node]) : [];
  const down = new Set([...damage.links, ...dead]);
  const routes = reach && [
    routesOf(network, reach.tree, reach.centers),
    routesOf(network, reach.inward, reach.clients),
  ];
  return {
    marked,
    outcome,
    intact,
    cut: damage.links,
    prominent: new Set([...marked.selected, ...related, ...affected]),
    fadesOthers: Boolean(reach),
    plainLinks: plainLinksOf(network, outcome).filter((link) => !down.has(link)),
    stressedLinks: [
      { links: down, colour: COLOURS.red, width: 1.4, dash: [4, 4] },
      { links: routes?.flatMap((links) => [...links]) ?? [], colour: COLOURS.blue, width: 2.2 },
      { links: servingRoutes(network, outcome, fates.failedOver), colour: COLOURS.green, width: 2.6 },
    ],
  };
}
