// Failures, and what they do to the clients: the rules of `centerplace verify`, for one set of failures.
// A failure is a kind and a number, written as "link:7".

import { assignedLoads, nearestLoads } from "./loads.js";
import { NONE, nearestOf, routesOf } from "./paths.js";

export const failure = (kind, number) => `${kind}:${number}`;

export function parsed(text) {
  const [kind, number] = text.split(":");
  return { kind, number: Number(number) };
}

export function canFail(network, text) {
  if (!/^(center|node|link|group):(0|[1-9]\d*)$/.test(text)) return false;
  const { kind, number } = parsed(text);
  if (kind === "center") return network.candidates.has(number) || network.centers.has(number);
  return number < { node: network.names, link: network.links, group: network.groups }[kind].length;
}

export function nameOf(network, text) {
  const { kind, number } = parsed(text);
  if (kind === "link") return network.linkName(number);
  return kind === "group" ? network.groups[number].name : network.names[number];
}

// The nodes that are gone, the links that are cut, and the nodes at which only the service has stopped.
export function damageOf(network, failures) {
  const damage = { nodes: new Set(), links: new Set(), services: new Set() };
  for (const { kind, number } of [...failures].map(parsed)) {
    if (kind === "group") {
      network.groups[number].nodes.forEach((node) => damage.nodes.add(node));
      network.groups[number].links.forEach((link) => damage.links.add(link));
    } else {
      ({ center: damage.services, node: damage.nodes, link: damage.links })[kind].add(number);
    }
  }
  return damage;
}

// Who serves whom after `failures`, and the clients whose fate differs from `intact`, the outcome of no failures.
export function outcomeOf(network, failures, intact) {
  const damage = damageOf(network, failures);
  const working = (sites) => [...sites].filter((site) => !damage.services.has(site));
  const centers = working(network.centers);
  const nearest = nearestOf(network, centers, damage);
  const isExcused = (client) => network.excusesIsolated && isIsolated(network, damage, client);
  const sending = [...network.clients].filter((client) => nearest.origin[client] !== NONE && !isExcused(client));
  const { serving, ...carried } = network.view.assignment
    ? assignedLoads(network, sending, centers, damage, nearest, intact)
    : { loads: nearestLoads(network, sending, centers, damage, nearest), serving: nearest, excess: 0, full: [] };
  const fates = { stranded: [], cutOff: [], excused: [], failedOver: [], unserved: [] };
  let possible;
  let served = 0;
  for (const client of network.clients) {
    if (damage.nodes.has(client)) continue;
    const before = (intact?.serving ?? serving).origin[client];
    if (isExcused(client)) {
      fates.excused.push(client);
    } else if (serving.origin[client] !== NONE) {
      served += 1;
      if (serving.origin[client] !== before) fates.failedOver.push(client);
    } else if (before === NONE) {
      fates.unserved.push(client);
    } else {
      possible ??= nearestOf(network, working(network.candidates), damage);
      const hasCandidate = possible.origin[client] !== NONE || network.withSpare.has(client);
      fates[hasCandidate ? "stranded" : "cutOff"].push(client);
    }
  }
  return { damage, serving, served, fates, ...carried };
}

// The links from `clients` to their primary centers, which under capacities need not be the nearest.
export function servingRoutes(network, { serving, damage }, clients) {
  if (serving.via) return [...routesOf(network, serving, clients)];
  const byCenter = new Map([...clients].map((client) => [serving.origin[client], []]));
  for (const client of clients) byCenter.get(serving.origin[client]).push(client);
  byCenter.delete(NONE);
  return [...byCenter].flatMap(([center, own]) => [...routesOf(network, nearestOf(network, [center], damage), own)]);
}

function isIsolated(network, damage, node) {
  if (network.withOtherLinks.has(node)) return false;
  return network.linksAt[node].every((link) => damage.links.has(link) || damage.nodes.has(network.across(link, node)));
}
