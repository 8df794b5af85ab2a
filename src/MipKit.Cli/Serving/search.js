// The address holds the whole state, so any view can be shared. Text from files enters the page as text nodes,
// except in the map, which the server escapes.
const byId = id => document.getElementById(id);
const form = byId("form");
const viewKeys = ["dataset", "file"];
const formKeys = ["query", "start", "end"];
const openFacets = new Set(["project", "source_id", "variable_id"]);
let latestRequest = 0;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child || child === 0));
  return node;
}

const state = () => new URLSearchParams(location.search);
const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const day = instant => instant.split("T")[0];
const period = item => item.start ? `${day(item.start)} to ${day(item.end)}` : "fixed";
const status = word => element("span", { className: word }, word);
const soft = text => element("span", { className: "soft" }, text);
const link = (parameters, text, properties) => element("a", { href: `?${parameters}`, ...properties }, text);
const breakable = id => id.split(/(?<=\.)/).flatMap(part => [part, element("wbr", {})]);
const pairs = object => element("dl", {}, Object.entries(object).flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));

function size(bytes) {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power ? 1 : 0)} ${["B", "kB", "MB", "GB", "TB", "PB"][power]}`;
}

// The state with some parameters set, or with null removed.
function changed(changes) {
  const parameters = state();
  Object.entries(changes).forEach(([name, value]) => value ? parameters.set(name, value) : parameters.delete(name));
  return parameters;
}

const firstPage = changes => changed({ offset: null, dataset: null, file: null, ...changes });

// The state in the server's terms: the newest versions, unless all are asked for.
const searchTerms = changes => changed({ dataset: null, file: null, versions: null, latest: state().has("versions") ? null : state().get("latest") ?? "true", ...changes });

async function load(route, parameters) {
  const response = await fetch(`page/${route}?${new URLSearchParams(parameters)}`);
  if (!response.ok) throw new Error(await response.text() || `The server answered with status ${response.status}.`);
  return response.json();
}

// The column at index `wide` takes the room that is left.
function table(id, headings, rows, wide = 0) {
  return element("div", { className: "scroll" }, element("table", { id },
    element("thead", {}, element("tr", {}, headings.map(heading => element("th", { scope: "col" }, heading)))),
    element("tbody", {}, rows.map(cells => element("tr", {}, cells.map((cell, column) => element("td", { className: column === wide ? "grow" : "" }, cell)))))));
}

function toggled(facet, value) {
  const parameters = firstPage();
  parameters.has(facet, value) ? parameters.delete(facet, value) : parameters.append(facet, value);
  return parameters;
}

function facetPanel([facet, counts]) {
  const chosen = state().getAll(facet);
  const choice = ({ value, datasets }) => element("label", {},
    element("input", { type: "checkbox", id: `${facet}=${value}`, checked: chosen.includes(value), onchange: () => go(toggled(facet, value)) }),
    element("span", { className: "value" }, value), " ", soft(datasets.toLocaleString("en")));
  const panel = element("details", { open: openFacets.has(facet) || chosen.length > 0, ontoggle: () => panel.open ? openFacets.add(facet) : openFacets.delete(facet) },
    element("summary", {}, facet, " ", soft(`(${counts.length})`)),
    element("div", { className: "values" }, counts.map(choice)));
  return counts.length > 0 && panel;
}

function pager(total, length) {
  const offset = Number(state().get("offset") ?? 0);
  return total > length && element("div", { className: "bar pages" },
    offset > 0 && link(changed({ offset: Math.max(0, offset - length) }), "Previous", { className: "button" }),
    soft(`${offset + 1} to ${Math.min(total, offset + length)} of ${total.toLocaleString("en")}`),
    offset + length < total && link(changed({ offset: offset + length }), "Next", { className: "button" }));
}

async function searchView() {
  const found = await load("search", searchTerms());
  const title = `${count(found.summary.datasets, "dataset")}, ${count(found.summary.files, "file")}`;
  const filters = [...state()].filter(([name]) => ![...viewKeys, ...formKeys, "offset", "versions"].includes(name));
  const row = dataset => [
    [link(changed({ dataset: dataset.id }), breakable(dataset.dataset_id)), element("div", { className: "soft" }, (dataset.facets.variable_long_name ?? []).slice(0, 4).join("; "))],
    [dataset.version || "none", !dataset.latest && soft(" (older)")], period(dataset), dataset.number_of_files, size(dataset.size), status(dataset.check),
  ];
  return {
    title,
    facets: Object.entries(found.facets).map(facetPanel),
    content: [
      element("div", { className: "bar" }, element("h1", {}, title),
        found.summary.files > 0 && element("a", { className: "button", href: `esg-search/wget?${searchTerms({ offset: null })}`, download: "download.sh" }, "Download script")),
      element("div", { className: "bar" }, filters.map(([name, value]) => link(toggled(name, value), `${name}: ${value} ×`, { className: "button", ariaLabel: `Remove ${name}: ${value}` }))),
      found.datasets.length > 0
        ? table("datasets", ["Dataset", "Version", "Period", "Files", "Size", "Check"], found.datasets.map(row))
        : element("p", {}, "Nothing matches. Remove a filter or a word, or widen the period."),
      pager(found.summary.datasets, found.page_length),
    ],
  };
}

// Roughly in years, which is near enough to draw in any calendar.
function years(instant) {
  const [year, month, date, hour, minute] = instant.match(/^-?\d+|\d+/g).map(Number);
  return year + (month - 1 + (date - 1 + (hour + minute / 60) / 24) / 31) / 12;
}

function coverageBar(file, dataset) {
  if (!file.start) return "";
  const share = instant => 100 * (years(instant) - years(dataset.start)) / (years(dataset.end) - years(dataset.start) || 1);
  const bar = element("span", {});
  Object.assign(bar.style, { marginLeft: `${share(file.start)}%`, width: `${share(file.end) - share(file.start)}%` });
  return element("span", { className: "span", ariaHidden: "true" }, bar);
}

function fileDetails({ findings, problem, view }, file) {
  const findingRow = finding => [status(finding.severity), finding.rule, [finding.message, finding.remedy && element("div", { className: "soft" }, finding.remedy)]];
  return [
    problem && element("p", { className: "error" }, problem),
    view && (view.map
      ? element("div", { id: "map", innerHTML: view.map })
      : element("p", { className: "soft" }, "This field has no map.")),
    element("h2", {}, "Findings"),
    findings.length > 0
      ? table("findings", ["Severity", "Rule", "Message"], findings.map(findingRow), 2)
      : element("p", {}, file.check === "unchecked" ? "This file was not checked." : "None."),
    view && element("section", { id: "attributes" },
      element("h2", {}, "Attributes"), pairs(view.attributes),
      element("h2", {}, "Variables"), Object.entries(view.variables).map(([name, attributes]) => element("details", {}, element("summary", {}, name), pairs(attributes)))),
  ];
}

// Reading inside a file takes longer than the rest, so this section fills itself later.
function fileSection(file) {
  const heading = element("h2", {}, file.name);
  const section = element("section", {}, heading, soft("Reading the file…"));
  load("file", { path: file.drs_path })
    .then(details => fileDetails(details, file), error => [element("p", { className: "error" }, error.message)])
    .then(parts => section.replaceChildren(heading, ...parts.filter(Boolean)));
  return section;
}

async function datasetView(id) {
  const dataset = await load("dataset", { id });
  const shown = dataset.files.find(file => file.name === state().get("file")) ?? dataset.files[0];
  const versionRow = version => [
    [link(changed({ dataset: version.id, file: null }), version.version || "none", { ariaCurrent: version.id === dataset.id ? "page" : null }), version.latest && soft(" (latest)")],
    period(version), version.number_of_files, size(version.size), status(version.check),
  ];
  const fileRow = (file, index) => [
    link(changed({ file: file.name }), file.name, { id: `file-${index}`, ariaCurrent: file === shown ? "true" : null }), period(file), coverageBar(file, dataset), size(file.size), status(file.check),
    element("a", { href: file.drs_path.split("/").map(encodeURIComponent).join("/"), download: file.name, ariaLabel: `Download ${file.name}` }, "Download"),
  ];
  return {
    title: dataset.id,
    facets: [],
    content: [
      link(changed({ dataset: null, file: null }), "← Results"),
      element("div", { className: "bar" }, element("h1", {}, dataset.id),
        element("a", { className: "button", href: `esg-search/wget?${new URLSearchParams({ dataset_id: dataset.id })}`, download: "download.sh" }, "Download script")),
      element("p", { className: "soft" }, [...dataset.facets.standard, ...dataset.facets.variable_long_name ?? [], period(dataset), dataset.calendar && `${dataset.calendar} calendar`].filter(Boolean).join(" · ")),
      element("h2", {}, "Versions"), table("versions", ["Version", "Period", "Files", "Size", "Check"], dataset.versions.map(versionRow)),
      element("h2", {}, "Files"), table("files", ["File", "Period", "Coverage", "Size", "Check", ""], dataset.files.map(fileRow)),
      fileSection(shown),
    ],
  };
}

async function render() {
  const request = ++latestRequest;
  formKeys.forEach(name => form.elements[name].value = state().get(name) ?? "");
  byId("all").checked = state().has("versions");
  const view = await (state().has("dataset") ? datasetView(state().get("dataset")) : searchView()).catch(error => ({ problem: error.message }));
  if (request !== latestRequest) return;

  Object.assign(byId("problem"), { textContent: view.problem ?? "", hidden: !view.problem });
  const focused = document.activeElement;
  const scrolled = focused.closest(".values")?.scrollTop;
  byId("facets").replaceChildren(...(view.facets ?? []).filter(Boolean));
  byId("content").replaceChildren(...(view.content ?? [link("", "Start again")]).filter(Boolean));
  byId("status").textContent = view.title ?? "";
  document.title = [view.title, "Archive search"].filter(Boolean).join(" · ");
  if (!focused.isConnected) {
    const successor = byId(focused.id);
    successor?.closest(".values")?.scrollTo(0, scrolled);
    (successor ?? byId("content")).focus({ preventScroll: true });
    if (!successor) scrollTo(0, 0);
  }
}

function go(parameters) {
  history.pushState(null, "", `?${parameters}`);
  render();
}

form.onsubmit = event => {
  event.preventDefault();
  go(firstPage({ ...Object.fromEntries(formKeys.map(name => [name, form.elements[name].value.trim()])), versions: byId("all").checked ? "all" : null }));
};
byId("all").onchange = () => form.requestSubmit();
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
onpopstate = render;
render();
