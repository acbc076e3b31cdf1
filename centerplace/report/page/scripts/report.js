// The start of a report that has a map.

import { button, byId, embedded, refill } from "./dom.js";
import { failure } from "./failures.js";
import { nodeButton } from "./lists.js";
import { NetworkMap } from "./map.js";
import { Network } from "./network.js";
import { NONE } from "./paths.js";
import { offerSearch } from "./search.js";
import { showSelection } from "./selection_panel.js";
import { State } from "./state.js";
import { showTables } from "./tables.js";
import { offerGroups, showWhatIf } from "./what_if_panel.js";

// Buttons that switch the map between the page's placements.
function offerViews(network, state) {
  if (network.views.length < 2) return;
  const choice = (view, number) => {
    const attributes = { role: "radio", "aria-checked": view === network.view, "data-key": number };
    return button(view.label, () => state.showView(number), attributes);
  };
  state.onChange(() => refill(byId("views"), network.views.map(choice)));
}

function startReport() {
  document.body.classList.toggle("map-only", location.search === "?map");
  const network = new Network(embedded("network"));
  const state = new State(network);
  const map = new NetworkMap(network, state);

  function goTo(node) {
    state.select(node);
    map.show(node, [...state.reach.centers, ...state.reach.clients]);
  }

  function goToFromTable(node) {
    goTo(node);
    byId("explorer").scrollIntoView();
    byId("selection").focus({ preventScroll: true });
  }

  state.onChange(() => {
    showSelection(network, state, goTo);
    showWhatIf(network, state, goTo);
  });
  offerGroups(network, state);
  offerViews(network, state);
  state.followAddress();
  offerSearch([
    ...network.names.map((name, node) => ({ name, remark: network.roleOf(node), choose: () => goTo(node) })),
    ...network.groups.map(({ name }, number) => {
      return { name, remark: "fail or restore this group", choose: () => state.toggle(failure("group", number)) };
    }),
  ]);
  const numbers = new Map(network.names.map((name, node) => [name, node]));
  showTables((name) => (numbers.has(name) ? nodeButton(network, numbers.get(name), goToFromTable) : name));
  byId("explorer").addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.target.value) state.select(NONE);
  });
}

startReport();
