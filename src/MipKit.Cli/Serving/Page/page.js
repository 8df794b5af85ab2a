// What the page's parts share. The address holds the whole state, so any view can be shared. Text from files enters
// the page as text nodes, except in the map, which the server escapes.
export const byId = id => document.getElementById(id);
export const formKeys = ["query", "start", "end"];
export const viewKeys = ["dataset", "file", "offset", "versions"];

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(Infinity).filter(child => child || child === 0));
  return node;
}

export const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
export const period = item => item.start ? `${item.start.split("T")[0]} to ${item.end.split("T")[0]}` : "fixed";
export const status = word => element("span", { className: `state ${word}` }, word);
export const soft = text => element("span", { className: "soft" }, text);
export const link = (parameters, text, properties) => element("a", { href: `?${parameters}`, ...properties }, text);
export const breakable = id => id.split(/(?<=[._])/).flatMap(part => [part, element("wbr", {})]);
export const scriptLink = parameters => element("a", { className: "button", href: `esg-search/wget?${parameters}`, download: "download.sh" }, "Download script");

export function size(bytes) {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power ? 1 : 0)} ${["B", "kB", "MB", "GB", "TB", "PB"][power]}`;
}

// The first column takes the room that is left. On a phone each row becomes a card.
export function table(id, headings, rows) {
  return element("table", { id },
    element("thead", {}, element("tr", {}, headings.map(heading => element("th", { scope: "col" }, heading)))),
    element("tbody", {}, rows.map(cells => element("tr", {}, cells.map(cell => element("td", {}, cell))))));
}

export const state = () => new URLSearchParams(location.search);

// The state with some parameters set, or with null removed.
export function changed(changes) {
  const parameters = state();
  Object.entries(changes).forEach(([name, value]) => value ? parameters.set(name, value) : parameters.delete(name));
  return parameters;
}

// The first page of results for what the form holds now, sent or not.
export function asTyped() {
  const typed = Object.fromEntries(formKeys.map(name => [name, byId("form").elements[name].value.trim()]));
  return changed({ offset: null, dataset: null, file: null, ...typed, versions: byId("all").checked ? "all" : null });
}

export function toggled(facet, value) {
  const parameters = asTyped();
  parameters.has(facet, value) ? parameters.delete(facet, value) : parameters.append(facet, value);
  return parameters;
}

// The state in the server's terms: the newest versions, unless all are asked for.
export const searchTerms = changes => changed({ dataset: null, file: null, versions: null, latest: state().get("latest") ?? (state().has("versions") ? null : "true"), ...changes });

export function go(parameters) {
  history.pushState(null, "", `?${parameters}`);
  dispatchEvent(new Event("statechange"));
}

export async function load(route, parameters) {
  const lost = () => { throw new Error("The server cannot be reached. Your search is kept."); };
  const response = await fetch(`page/${route}?${new URLSearchParams(parameters)}`).catch(lost);
  if (response.ok) return response.json().catch(lost);

  // A proxy's page of error is no message of ours.
  const isOurs = response.headers.get("content-type")?.startsWith("text/plain");
  throw new Error(isOurs ? await response.text() : `The server answered with status ${response.status}. Your search is kept.`);
}
