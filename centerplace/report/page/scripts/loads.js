// Each center's load after some failures. Without capacities a client goes to its nearest centers, in even shares.

import { NONE, nearestOf } from "./paths.js";

const TIE = 1 + 1e-9; // distances within this ratio are equal
const ROUND_OFF = 1e-7; // of a client's load

export function nearestLoads(network, clients, centers, damage, { distance }) {
  const isCenter = new Set(centers.filter((center) => !damage.nodes.has(center)));
  const isNearest = (length, node) => length !== null && length <= distance[node] * TIE;
  const reached = network.nodes.filter((node) => distance[node] < Infinity).sort((a, b) => distance[a] - distance[b]);
  const hasOwn = (node) => isCenter.has(node) && isNearest(network.relays ? 0 : network.ownLengths[node], node);
  const nearest = new Map(reached.map((node) => [node, new Set(hasOwn(node) ? [node] : [])]));
  // A node's nearest centers are those of its neighbours on shortest paths. Only links of length 0 take more rounds.
  const mayRepeat = network.relays && network.lengths.includes(0);
  for (let grew = true; grew; grew &&= mayRepeat) {
    grew = false;
    for (const [node, own] of nearest) {
      const before = own.size;
      for (const link of network.linksAt[node].filter((each) => !damage.links.has(each))) {
        const [other, length] = [network.across(link, node), network.lengthFrom(node, link)];
        if (!network.relays && isCenter.has(other) && isNearest(length, node)) own.add(other);
        if (network.relays && isNearest(distance[other] + length, node)) nearest.get(other).forEach(own.add, own);
      }
      grew ||= own.size > before;
    }
  }
  const loads = new Float64Array(network.size);
  for (const client of clients) {
    for (const center of nearest.get(client)) loads[center] += network.loadOf(client) / nearest.get(client).size;
  }
  return loads;
}

// With capacities: the report's own assignment where it has one for these failures, and else that one mended.
// It gives the `loads`, who is `serving` whom, the load in `excess`, and the `full` centers that this could go to.
export function assignedLoads(network, clients, centers, damage, nearest, intact) {
  const reach = centersInReach(network, clients, centers, damage);
  const flow = new Flow(network, reach);
  for (const [client, center, share] of plannedShares(network.view.assignment, damage, intact)) {
    if (reach.get(client)?.has(center)) flow.send(client, center, share * network.loadOf(client));
  }
  const nearestFirst = [...clients].sort((a, b) => nearest.distance[a] - nearest.distance[b]);
  const excess = nearestFirst.reduce((sum, client) => sum + flow.serve(client), 0);
  const serving = { origin: nearest.origin.slice(), distance: nearest.distance.slice() };
  for (const [client, amounts] of flow.byClient) {
    const options = [...reach.get(client).keys()].filter((center) => amounts.get(center) > 0);
    const primary = options.reduce((a, b) => (amounts.get(b) > amounts.get(a) * TIE ? b : a), options[0]) ?? NONE;
    if (primary !== NONE)
      [serving.origin[client], serving.distance[client]] = [primary, reach.get(client).get(primary)];
  }
  return { loads: flow.loads, serving, excess, full: [...flow.full], flow };
}

function plannedShares({ normal, failover }, damage, intact) {
  if (!normal.length) return intact?.flow.shares() ?? []; // the audit found an overload, and so made no assignment
  const isOneCenter = damage.services.size === 1 && !damage.nodes.size && !damage.links.size;
  const moves = (isOneCenter && failover?.[[...damage.services][0]]) || [];
  const moved = new Set(moves.map(([client]) => client));
  return [...normal.filter(([client]) => !moved.has(client)), ...moves];
}

// For each client, the distance to each working center in its reach, nearest first.
function centersInReach(network, clients, centers, damage) {
  const lists = new Map(clients.map((client) => [client, []]));
  for (const center of centers) {
    const { distance } = nearestOf(network, [center], damage);
    for (const [client, list] of lists) if (distance[client] < Infinity) list.push([center, distance[client]]);
  }
  const sorted = (client, list) => list.sort((a, b) => a[1] - b[1] || (b[0] === client) - (a[0] === client));
  return new Map([...lists].map(([client, list]) => [client, new Map(sorted(client, list))]));
}

// A flow of load from clients to centers, which grows along augmenting paths.
class Flow {
  byClient = new Map();
  byCenter = new Map();
  full = new Set(); // centers from which no chain of moves leads to room

  constructor(network, reach) {
    Object.assign(this, { network, reach, loads: new Float64Array(network.size) });
  }

  send(client, center, amount) {
    const add = (table, key, inner) => {
      const amounts = table.get(key) ?? table.set(key, new Map()).get(key);
      amounts.set(inner, (amounts.get(inner) ?? 0) + amount);
    };
    add(this.byClient, client, center);
    add(this.byCenter, center, client);
    this.loads[center] += amount;
  }

  shares() {
    const loaded = [...this.byClient].filter(([client]) => this.network.loadOf(client));
    return loaded.flatMap(([client, amounts]) =>
      [...amounts].map(([center, amount]) => [client, center, amount / this.network.loadOf(client)]),
    );
  }

  // Place what is left of a client's load, and return how much of it does not fit.
  serve(client) {
    const least = ROUND_OFF * this.network.loadOf(client);
    let unsent = [...(this.byClient.get(client)?.values() ?? [])].reduce((a, b) => a - b, this.network.loadOf(client));
    while (unsent > least) {
      const chain = this.#chainToRoom(client, least);
      if (!chain) return unsent;
      const movable = chain
        .filter(({ from }) => from !== NONE)
        .map(({ mover, from }) => this.byCenter.get(from).get(mover));
      const amount = Math.min(unsent, this.#roomAt(chain[0].to), ...movable);
      for (const { mover, from, to } of chain) {
        this.send(mover, to, amount);
        if (from !== NONE) this.send(mover, from, -amount);
      }
      unsent -= amount;
    }
    return 0;
  }

  #roomAt(center) {
    return (this.network.capacityOf(center) ?? Infinity) - this.loads[center];
  }

  // The fewest moves that make room for a client, the last move first.
  #chainToRoom(client, least) {
    const moves = new Map();
    const offer = (mover, from) => {
      for (const to of this.reach.get(mover).keys())
        if (!moves.has(to) && !this.full.has(to)) moves.set(to, { mover, from, to });
    };
    offer(client, NONE);
    for (const center of moves.keys()) {
      if (this.#roomAt(center) > least) {
        const chain = [];
        for (let at = center; at !== NONE; at = chain.at(-1).from) chain.push(moves.get(at));
        return chain;
      }
      for (const [mover, amount] of this.byCenter.get(center) ?? []) if (amount > least) offer(mover, center);
    }
    for (const center of moves.keys()) this.full.add(center);
    return null;
  }
}
