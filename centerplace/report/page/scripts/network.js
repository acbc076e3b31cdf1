// The network and its placement, as the report embeds them. Nodes, links and groups are known by their numbers.

import { counted, formatted } from "./dom.js";

const UNPROTECTED = { leftOut: "client left out by the budget", unprotected: "unprotected client" };

export class Network {
  constructor(data) {
    Object.assign(this, data);
    this.size = this.names.length;
    this.nodes = this.names.map((_, node) => node);
    this.linksAt = this.names.map(() => []);
    this.links.forEach((ends, link) => ends.forEach((node) => this.linksAt[node].push(link)));
    this.#takeRoles({ ...data.roles, withSpare: data.withSpare, withOtherLinks: data.withOtherLinks });
    this.showView(0);
    this.parallels = parallelLinks(this.links, this.size);
  }

  // Make one of the embedded placements the present one.
  showView(number) {
    this.view = this.views[number];
    this.#takeRoles({ ...this.view.roles, uncounted: this.view.uncounted });
  }

  #takeRoles(roles) {
    for (const [role, nodes] of Object.entries(roles)) this[role] = new Set(nodes);
  }

  // A direct distance may differ each way. It is null where `client` has no site in reach at the link's other end.
  lengthFrom(client, link) {
    return this.relays || this.links[link][0] === client ? this.lengths[link] : this.lengthsBack[link];
  }

  loadOf(client) {
    return this.uncounted.has(client) ? 0 : this.clientLoads[client];
  }

  capacityOf(center) {
    return this.view.loads[center][2];
  }

  across(link, node) {
    const [one, other] = this.links[link];
    return one === node ? other : one;
  }

  linkName(link) {
    const [one, other] = this.links[link];
    return `${this.names[one]} – ${this.names[other]}${this.parallelSuffix(link)}`;
  }

  parallelSuffix(link) {
    const bundle = this.parallels[link];
    return bundle.length > 1 ? ` (${bundle.indexOf(link) + 1} of ${bundle.length})` : "";
  }

  distanceText(distance) {
    return this.inHops ? counted(distance, "hop") : `${formatted(distance)} ${this.measure}`;
  }

  roleOf(node) {
    const roles = [];
    const kind = this.existing.has(node) ? "existing " : this.added.has(node) ? "added " : "";
    if (this.centers.has(node)) roles.push(`${kind}center${this.candidates.has(node) ? "" : " on a forbidden site"}`);
    if (this.removed.has(node)) roles.push("removed center");
    if (this.unprotected.has(node)) roles.push(UNPROTECTED[this.unprotectedAs]);
    else if (this.clients.has(node)) roles.push(this.short.has(node) ? "short client" : "client");
    return roles.join(", ") || "not a client";
  }
}

// For each link, all the links that join the same two nodes.
function parallelLinks(links, size) {
  const bundles = new Map();
  return links.map(([one, other], link) => {
    const pair = Math.min(one, other) * size + Math.max(one, other);
    if (!bundles.has(pair)) bundles.set(pair, []);
    bundles.get(pair).push(link);
    return bundles.get(pair);
  });
}
