// Shortest paths or direct distances within the radius, over what has not failed.

export const NONE = -1;

// For each node: the nearest of `origins` (of equals, itself or the first), the distance to it, and the first link of
// the way there. The origins are sites, unless `areClients`; that matters only for direct distances.
export function nearestOf(network, origins, damage, { areClients = false } = {}) {
  const tree = {
    origin: new Int32Array(network.size).fill(NONE),
    distance: new Float64Array(network.size).fill(Infinity),
    via: new Int32Array(network.size).fill(NONE),
  };
  if (network.relays) alongPaths(tree, network, origins, damage);
  else directly(tree, network, origins, damage, areClients);
  return tree;
}

function directly({ origin, distance, via }, network, origins, damage, areClients) {
  const offer = (node, from, length, link) => {
    const isNearer = length !== null && (length < distance[node] || (length === distance[node] && link === NONE));
    if (isNearer && !damage.nodes.has(node)) [origin[node], distance[node], via[node]] = [from, length, link];
  };
  for (const from of origins.filter((node) => !damage.nodes.has(node))) {
    offer(from, from, network.ownLengths[from], NONE);
    for (const link of network.linksAt[from].filter((each) => !damage.links.has(each))) {
      const other = network.across(link, from);
      offer(other, from, network.lengthFrom(areClients ? from : other, link), link);
    }
  }
}

// Dijkstra's search from all origins at once.
function alongPaths({ origin, distance, via }, network, origins, damage) {
  const queue = new Heap((a, b) => a.length - b.length || (b.link === NONE) - (a.link === NONE) || a.from - b.from);
  for (const node of origins) if (!damage.nodes.has(node)) queue.push({ node, from: node, length: 0, link: NONE });
  while (queue.size) {
    const { node, from, length, link } = queue.pop();
    if (origin[node] !== NONE) continue;
    [origin[node], distance[node], via[node]] = [from, length, link];
    for (const next of network.linksAt[node]) {
      const neighbour = network.across(next, node);
      const total = length + network.lengths[next];
      const usable = total <= network.limit && !damage.links.has(next) && !damage.nodes.has(neighbour);
      if (usable && origin[neighbour] === NONE) queue.push({ node: neighbour, from, length: total, link: next });
    }
  }
}

// The links that lead from each of `nodes` to its origin in `tree`.
export function routesOf(network, tree, nodes) {
  const links = new Set();
  for (let node of nodes) {
    while (tree.via[node] !== NONE && !links.has(tree.via[node])) {
      links.add(tree.via[node]);
      if (network.relays) node = network.across(tree.via[node], node);
    }
  }
  return links;
}

class Heap {
  items = [];

  constructor(compare) {
    this.compare = compare;
  }

  get size() {
    return this.items.length;
  }

  push(item) {
    let place = this.items.length;
    while (place > 0 && this.compare(item, this.items[(place - 1) >> 1]) < 0) {
      this.items[place] = this.items[(place - 1) >> 1];
      place = (place - 1) >> 1;
    }
    this.items[place] = item;
  }

  pop() {
    const { items, compare } = this;
    const [first, last] = [items[0], items.pop()];
    let place = 0;
    for (let child = 1; child < items.length; child = 2 * place + 1) {
      if (child + 1 < items.length && compare(items[child + 1], items[child]) < 0) child += 1;
      if (compare(last, items[child]) <= 0) break;
      items[place] = items[child];
      place = child;
    }
    if (items.length) items[place] = last;
    return first;
  }
}
