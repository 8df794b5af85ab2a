// One dataset version: its files, and the inside of one of them.
import { breakable, byId, changed, count, element, link, load, period, scriptLink, searchTerms, size, soft, state, status, table } from "./page.js";

const isNarrow = matchMedia("(max-width: 60rem)");
const pairs = object => element("dl", {}, Object.entries(object).map(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
let unfolded = null;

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

function findingList(id, findings) {
  return element("ul", { id, className: "findings" }, findings.map(finding => element("li", {},
    status(finding.severity), ` ${finding.rule} `, finding.message, finding.remedy && element("div", { className: "soft" }, finding.remedy))));
}

function fileDetails({ findings, problem, view }, file) {
  return [
    problem && element("p", { className: "error" }, problem),
    view && (view.map ? element("div", { id: "map", innerHTML: view.map }) : element("p", { className: "soft" }, "There is no map: the field has no two dimensions to draw, or no value in these steps.")),
    element("h3", {}, "Findings"),
    findings.length > 0 ? findingList("findings", findings) : element("p", {}, file.check === "unchecked" ? "This file was not checked." : "None."),
    view && element("div", { id: "attributes" }, element("h3", {}, "Attributes"),
      Object.entries({ "Global attributes": view.attributes, ...view.variables }).map(([name, attributes]) => element("details", {}, element("summary", {}, name), pairs(attributes)))),
  ];
}

// Reading inside a file takes longer than the rest, so this section fills itself later.
function fileSection(file) {
  const body = element("div", {});
  function read() {
    body.replaceChildren(element("p", { className: "soft", role: "status" }, "Reading the file…"));
    load("file", { path: file.drs_path, start: state().get("start") ?? "" })
      .then(details => fileDetails(details, file), error => [element("p", { className: "error" }, error.message, " ", element("button", { type: "button", onclick: read }, "Try again"))])
      .then(parts => body.replaceChildren(...parts.filter(Boolean)));
  }
  read();
  return element("section", { id: "file", tabIndex: -1, ariaLabel: file.name }, element("h2", {}, breakable(file.name)), body);
}

// The inside of a file stands beside the list, or on a phone right below the file's row.
function placeSection(section = byId("file")) {
  if (section) document.querySelector(isNarrow.matches ? "#files .current" : ".inside").append(section);
}
isNarrow.onchange = () => placeSection();

function fileList(dataset, shown) {
  const isOther = file => !file.matches && file !== shown;
  const others = dataset.files.some(file => file.matches) && unfolded !== dataset.id ? dataset.files.filter(isOther).length : 0;
  const row = (file, index) => element("li", { className: file === shown ? "current" : "", hidden: others > 0 && isOther(file) },
    link(changed({ file: file.name }), breakable(file.name), { id: `file-${index}`, ariaCurrent: file === shown ? "true" : null }),
    element("div", { className: "facts" }, soft(period(file)), soft(size(file.size)), status(file.check),
      element("a", { href: file.drs_path.split("/").map(encodeURIComponent).join("/"), download: file.name, ariaLabel: `Download ${file.name}` }, "Download")),
    coverageBar(file, dataset));
  const list = element("ul", { id: "files" }, dataset.files.map(row));
  const unfold = ({ currentTarget: button }) => {
    const hidden = [...list.children].filter(item => item.hidden);
    hidden.forEach(item => item.hidden = false);
    hidden[0].querySelector("a").focus();
    button.remove();
    unfolded = dataset.id;
  };
  return [others > 0 && element("button", { type: "button", className: "plain", onclick: unfold }, `Show ${count(others, "more file")}, outside the search`), list];
}

export async function datasetView(id) {
  const dataset = await load("dataset", searchTerms({ dataset: id }));
  const shown = dataset.files.find(file => file.name === state().get("file")) ?? dataset.files.find(file => file.matches) ?? dataset.files[0];
  const versionRow = version => [
    [link(changed({ dataset: version.id, file: null }), version.version || "no version", { ariaCurrent: version.id === dataset.id ? "page" : null }), version.latest && soft(" (latest)")],
    period(version), count(version.number_of_files, "file"), size(version.size), status(version.check),
  ];
  return {
    title: dataset.id,
    content: () => [
      link(changed({ dataset: null, file: null }), "← Results"),
      element("div", { className: "bar" }, element("h1", {}, breakable(dataset.id)), scriptLink(new URLSearchParams({ dataset_id: dataset.id }))),
      element("p", { className: "soft" }, [...dataset.facets.standard, ...(dataset.facets.variable_long_name ?? []).slice(0, 8), dataset.calendar && `${dataset.calendar} calendar`].filter(Boolean).join(" · ")),
      table("versions", ["Version", "Period", "Files", "Size", "Check"], dataset.versions.map(versionRow)),
      dataset.findings.length > 0 && element("details", { open: dataset.findings.length <= 3 },
        element("summary", {}, `${count(dataset.findings.length, "finding")} between files`), findingList("between", dataset.findings)),
      element("div", { className: "sides" }, element("div", {}, element("h2", {}, "Files"), fileList(dataset, shown)), element("div", { className: "inside" })),
    ],
    afterwards(byLink) {
      placeSection(fileSection(shown));
      if (!state().has("file")) return;
      const row = document.querySelector("#files .current");
      row.scrollIntoView({ block: isNarrow.matches ? "start" : "nearest" });
      if (byLink && byId("file").getBoundingClientRect().top > innerHeight / 2) byId("file").scrollIntoView();
    },
  };
}
