// Shows the view that the address names, and turns the form and the links into new addresses.
import { datasetView } from "./dataset.js";
import { showFacets } from "./facets.js";
import { asTyped, byId, changed, element, formKeys, go, state, toggled, viewKeys } from "./page.js";
import { resultsView } from "./results.js";

const form = byId("form");
let latestRequest = 0;
let filledFrom = null;

// A field changes only when its parameter does, so that what is being typed stays.
function fillForm() {
  const now = state();
  formKeys.filter(name => now.get(name) !== filledFrom?.get(name)).forEach(name => form.elements[name].value = now.get(name) ?? "");
  byId("all").checked = now.has("versions");
  filledFrom = now;
}

// They follow from the address alone, and so stay when a search fails.
function showChosen() {
  const chosen = [...state()].filter(([name]) => ![...viewKeys, ...formKeys].includes(name));
  byId("chosen").replaceChildren(...chosen.map(([name, value]) =>
    element("button", { type: "button", id: `chosen-${name}=${value}`, ariaLabel: `Remove ${name}: ${value}`, onclick: () => go(toggled(name, value)) }, `${name}: ${value} ×`)));
}

function showProblem(message) {
  byId("problem").hidden = !message;
  byId("problem").firstElementChild.textContent = message ?? "";
  byId("content").classList.toggle("stale", Boolean(message));
  if (message) byId("problem").scrollIntoView({ block: "nearest" });
}

function show(view, focused) {
  if (view.corrections) history.replaceState(null, "", `?${changed(view.corrections)}`);
  const wasInContent = byId("content").contains(focused);
  showChosen();
  showFacets(view.facets);
  byId("content").replaceChildren(...view.content().filter(Boolean));
  byId("status").textContent = view.title;
  byId("unfold").textContent = `Filters · ${view.title}`;
  document.title = `${view.title} · Archive search`;
  const hasLostFocus = focused !== document.body && document.activeElement.matches("body, [hidden] *");
  const successor = hasLostFocus ? byId(focused.id) : document.activeElement;
  if (hasLostFocus) (successor ?? byId("content")).focus({ preventScroll: true });

  // New results start in view. On a phone the facets stand above them, and must not move away under the finger.
  const facetsAreBeside = getComputedStyle(byId("facets")).position === "sticky";
  if (!successor || (view.facets && facetsAreBeside && byId("content").getBoundingClientRect().top < 0)) scrollTo(0, 0);
  view.afterwards?.(wasInContent);
}

async function render() {
  const request = ++latestRequest;
  fillForm();
  byId("loading").hidden = false;
  byId("content").setAttribute("aria-busy", "true");
  const view = await (state().has("dataset") ? datasetView(state().get("dataset")) : resultsView()).catch(error => ({ problem: error.message }));
  if (request !== latestRequest) return;

  byId("loading").hidden = true;
  byId("content").removeAttribute("aria-busy");
  showProblem(view.problem);
  view.problem ? showChosen() : show(view, document.activeElement);
}

form.onsubmit = event => {
  event.preventDefault();
  go(asTyped());
};
byId("all").onchange = () => form.requestSubmit();
byId("problem").querySelector("button").onclick = () => state().has("dataset") ? render() : go(asTyped());
document.onclick = event => {
  const target = event.target.closest("a[href^='?']");
  if (target && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault();
    go(new URLSearchParams(target.search));
  }
};
document.querySelector(".skip").onclick = event => {
  event.preventDefault();
  byId("content").focus();
};
document.onkeydown = event => {
  if (event.key === "/" && !event.target.matches("input:not([type=checkbox])")) {
    event.preventDefault();
    byId("query").focus();
  }
};
addEventListener("popstate", render);
addEventListener("statechange", render);
render();
