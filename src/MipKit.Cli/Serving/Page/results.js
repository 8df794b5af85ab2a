// The list of datasets that a search finds.
import { breakable, changed, count, element, link, load, period, scriptLink, searchTerms, size, soft, status, table } from "./page.js";

function pager({ offset, page_length: length, summary: { datasets: total } }) {
  return total > length && element("div", { className: "bar pages" },
    offset > 0 && link(changed({ offset: Math.max(0, offset - length) }), "Previous", { className: "button" }),
    soft(`${offset + 1} to ${Math.min(total, offset + length)} of ${total.toLocaleString("en")}`),
    offset + length < total && link(changed({ offset: offset + length }), "Next", { className: "button" }));
}

function nothing(found) {
  return found.older > 0
    ? element("p", {}, "Only older versions match. ", link(changed({ versions: "all", latest: null }), `Show ${count(found.older, "older version")}`))
    : element("p", {}, `Nothing matches. ${found.hints || "Remove a filter or a word, or widen the period."}`);
}

function row(dataset) {
  return [
    [link(changed({ dataset: dataset.id }), breakable(dataset.dataset_id)), element("div", { className: "soft" }, (dataset.facets.variable_long_name ?? []).slice(0, 4).join("; "))],
    [dataset.version || "no version", !dataset.latest && soft(" (older)")], period(dataset), count(dataset.number_of_files, "file"), size(dataset.size), status(dataset.check),
  ];
}

export async function resultsView() {
  const found = await load("search", searchTerms());
  const title = `${count(found.summary.datasets, "dataset")}, ${count(found.summary.files, "file")}`;
  const unknown = found.ignored.filter(name => !/^utm_|clid$/.test(name));
  return {
    title,
    facets: found.facets,
    corrections: { offset: found.offset, ...Object.fromEntries(found.ignored.map(name => [name, null])) },
    content: () => [
      element("div", { className: "bar" }, element("h1", {}, title), found.summary.files > 0 && scriptLink(searchTerms({ offset: null }))),
      unknown.length > 0 && element("p", { className: "warning" }, `The address held ${unknown.join(", ")}, which this page does not search by.`),
      found.datasets.length > 0 ? table("datasets", ["Dataset", "Version", "Period", "Files", "Size", "Check"], found.datasets.map(row)) : nothing(found),
      pager(found),
    ],
  };
}
