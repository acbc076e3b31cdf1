// What the reader has chosen: a selected node and a set of failures. The map and the panels follow it.

import { canFail, failure, outcomeOf } from "./failures.js";
import { NONE, nearestOf } from "./paths.js";

const HASH = "#fail=";

export class State {
  selected = NONE;
  reach = null; // of the selected node: its search trees to sites and from clients, and its centers and clients
  failures = new Set();
  #listeners = [];

  constructor(network) {
    this.network = network;
    this.intact = this.outcome = outcomeOf(network, []);
  }

  onChange(listener) {
    this.#listeners.push(listener);
  }

  // Switch to another of the page's placements. The failures stay, so that their effects can be compared.
  showView(number) {
    this.network.showView(number);
    this.intact = outcomeOf(this.network, []);
    this.#apply(this.failures);
  }

  select(node) {
    this.selected = node;
    this.#changed();
  }

  // The failures are kept in the address, so that a what-if can be bookmarked.
  followAddress() {
    const read = (address) => {
      const listed = address.split(HASH)[1]?.split(",") ?? [];
      this.#apply(listed.filter((text) => canFail(this.network, text)));
    };
    addEventListener("hashchange", (event) => read(event.newURL));
    read(location.href);
  }

  setFailures(failures) {
    this.#apply(failures);
    try {
      history.replaceState(null, "", this.failures.size ? HASH + [...this.failures] : location.href.split("#")[0]);
    } catch {
      // A mail or file preview may forbid it, and loses only the bookmark.
    }
  }

  toggle(one) {
    const others = [...this.failures].filter((other) => other !== one);
    this.setFailures(this.failures.has(one) ? others : [...others, one]);
  }

  // Each click on a node goes a step further: its center stops, the whole node fails, all is restored.
  failFurther(node) {
    const [service, whole] = [failure("center", node), failure("node", node)];
    const others = [...this.failures].filter((other) => other !== service && other !== whole);
    if (this.failures.has(whole)) this.setFailures(others);
    else this.setFailures([...others, this.network.centers.has(node) && !this.failures.has(service) ? service : whole]);
  }

  #apply(failures) {
    this.failures = new Set(failures);
    this.outcome = this.failures.size ? outcomeOf(this.network, this.failures, this.intact) : this.intact;
    this.#changed();
  }

  #changed() {
    this.reach = this.selected === NONE ? null : this.#reachOf(this.selected);
    this.#listeners.forEach((listener) => listener());
  }

  #reachOf(node) {
    const { network } = this;
    const { damage, serving } = this.outcome;
    const tree = nearestOf(network, [node], damage, { areClients: true });
    const inward = network.relays ? tree : nearestOf(network, [node], damage);
    const works = (site) => network.centers.has(site) && !damage.services.has(site);
    const nearestFirst = ({ origin, distance }) =>
      network.nodes.filter((other) => origin[other] !== NONE).sort((a, b) => distance[a] - distance[b] || a - b);
    const primaryFirst = (a, b) => (b === serving.origin[node]) - (a === serving.origin[node]);
    const centers = network.clients.has(node) ? nearestFirst(tree).filter(works).sort(primaryFirst) : [];
    const clients = works(node) ? nearestFirst(inward).filter((other) => network.clients.has(other)) : [];
    if (!network.isUnlimited) return { tree, inward, centers, clients };
    // Without a radius everything is in reach, so only those are listed that the promise can call on.
    const own = clients.filter((client) => serving.origin[client] === node);
    return { tree, inward, centers: centers.slice(0, network.failures[node] + 1), clients: own };
  }
}
