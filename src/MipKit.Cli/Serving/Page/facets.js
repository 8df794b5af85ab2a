// The facets' panels. Each list of values is one stop for Tab, and the arrow keys move within it.
import { byId, element, go, soft, state, toggled } from "./page.js";

const fewValues = 8;
const openAtFirst = ["project", "source_id", "variable_id"];
const panels = new Map();

class Panel {
  counts = [];
  showsAll = false;

  constructor(facet) {
    this.facet = facet;
    this.total = soft("");
    this.filter = element("input", { type: "search", ariaLabel: `Filter ${facet}`, placeholder: "Filter, then Enter", oninput: () => this.draw(), onkeydown: event => this.typeInFilter(event) });
    this.values = element("div", { className: "values", role: "group", ariaLabel: facet, onkeydown: event => this.move(event) });
    this.more = element("button", { type: "button", className: "plain", onclick: () => { this.showsAll = !this.showsAll; this.draw(); } });
    this.node = element("details", { id: `facet-${facet}`, open: openAtFirst.includes(facet) || state().has(facet) },
      element("summary", {}, facet, " ", this.total), this.filter, this.values, this.more);
  }

  get boxes() { return [...this.values.querySelectorAll("input")]; }

  // A chosen value stays, even when nothing has it any more.
  update(counts) {
    const absent = state().getAll(this.facet).filter(value => !counts.some(each => each.value === value));
    this.counts = [...counts, ...absent.map(value => ({ value, datasets: 0 }))].sort((a, b) => a.value.localeCompare(b.value, "en", { numeric: true }));
    this.node.hidden = this.counts.length === 0;
    this.total.textContent = `(${this.counts.length})`;
    this.filter.hidden = this.counts.length <= fewValues && !this.filter.value && document.activeElement !== this.filter;
    this.draw();
  }

  matching() {
    const text = this.filter.value.trim().toLowerCase();
    const found = this.counts.filter(each => each.value.toLowerCase().includes(text));
    const isExact = each => each.value.toLowerCase() === text;
    return [...found.filter(isExact), ...found.filter(each => !isExact(each))];
  }

  draw() {
    const chosen = state().getAll(this.facet);
    const focused = this.values.contains(document.activeElement) ? document.activeElement.value : null;
    const matching = this.matching();
    const shown = matching.filter((each, index) => this.showsAll || index < fewValues || chosen.includes(each.value) || each.value === focused);
    this.values.replaceChildren(...shown.map(({ value, datasets }) => element("label", {},
      element("input", { type: "checkbox", value, tabIndex: -1, checked: chosen.includes(value), onchange: () => go(toggled(this.facet, value)) }),
      element("span", { className: "value" }, value), " ", soft(datasets.toLocaleString("en")))));
    if (shown.length === 0) this.values.append(soft("No value matches."));
    this.more.hidden = matching.length <= fewValues;
    this.more.textContent = this.showsAll ? "Show fewer" : `Show all ${matching.length}`;
    const stop = this.boxes.find(box => box.value === focused) ?? this.boxes[0];
    if (stop) stop.tabIndex = 0;
    if (focused !== null) stop?.focus({ preventScroll: true });
  }

  typeInFilter(event) {
    const [first] = this.matching();
    if (event.key === "Enter" && first && this.filter.value.trim()) {
      this.filter.value = "";
      go(toggled(this.facet, first.value));
    } else if (event.key === "ArrowDown") {
      event.preventDefault();
      this.boxes[0]?.focus();
    }
  }

  move(event) {
    const boxes = this.boxes;
    const at = boxes.indexOf(event.target);
    const next = boxes[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: boxes.length - 1 }[event.key]];
    if (next) {
      event.preventDefault();
      boxes.forEach(box => box.tabIndex = box === next ? 0 : -1);
      next.focus();
    }
  }
}

// Panels outlive a search, and so keep their filter, their focus and whether they are open.
export function showFacets(facets) {
  byId("facets").hidden = !facets;
  for (const [facet, counts] of Object.entries(facets ?? {})) {
    if (!panels.has(facet)) {
      panels.set(facet, new Panel(facet));
      byId("panels").append(panels.get(facet).node);
    }
    panels.get(facet).update(counts);
  }
}

byId("unfold").onclick = ({ currentTarget: button }) => button.setAttribute("aria-expanded", button.getAttribute("aria-expanded") !== "true");
