const byId = id => document.getElementById(id);
const list = byId("ranking");
const pageLength = Number(list.dataset.pageLength);
const datasets = [...list.children].map(node => ({
  node,
  name: node.querySelector("b").textContent,
  words: node.dataset.words.toLowerCase(),
  states: node.dataset.states.split(" "),
  errors: Number(node.dataset.errors),
  warnings: Number(node.dataset.warnings),
  files: Number(node.dataset.files),
}));
const byName = new Intl.Collator("en", { numeric: true }).compare;
let found = [];

// Sorting is stable, so that ties keep their rank.
function find() {
  const words = byId("words").value.toLowerCase().split(/\s+/);
  const [state, order] = [byId("state").value, byId("order").value];
  found = datasets.filter(dataset => (!state || dataset.states.includes(state)) && words.every(word => dataset.words.includes(word)));
  if (order !== "rank") found.sort(order === "name" ? (a, b) => byName(a.name, b.name) : (a, b) => b[order] - a[order]);
  list.replaceChildren();
  showMore();
}

function showMore() {
  const nodes = found.slice(list.children.length, list.children.length + pageLength).map(dataset => dataset.node);
  nodes.forEach(node => node.classList.remove("later"));
  list.append(...nodes);
  const [shown, total] = [list.children.length, found.length];
  byId("shown").textContent = total === 0 ? "No dataset matches." : `${shown < total ? `${shown} of ` : ""}${total.toLocaleString("en")} dataset${total === 1 ? "" : "s"}`;
  byId("more").hidden = shown === total;
  return nodes;
}

// The report has escaped all text in this markup.
function fill(dataset) {
  const body = dataset.querySelector(":scope > noscript");
  if (body) body.outerHTML = body.textContent;
}

async function copy(button) {
  const code = button.previousElementSibling;
  getSelection().selectAllChildren(code);
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Press Ctrl+C";
  }
  setTimeout(() => button.textContent = "Copy", 2000);
}

byId("controls").onsubmit = event => event.preventDefault();
byId("controls").oninput = find;
byId("more").onclick = () => showMore()[0].querySelector("summary").focus();
byId("unfold").onclick = event => {
  const opens = event.target.textContent.startsWith("Open");
  [...list.children].forEach(node => node.open = opens);
  event.target.textContent = opens ? "Close all shown" : "Open all shown";
};
list.addEventListener("toggle", event => fill(event.target), { capture: true });
list.addEventListener("click", event => event.target.matches(".copy") && copy(event.target));
find();
