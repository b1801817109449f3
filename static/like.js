// Compare like with like: moving among the quoted lines, and choosing the item that one is for.
const chooser = document.getElementById("chooser");
const page = chooser.parentElement;
const search = document.getElementById("chooser-search");
const list = document.getElementById("chooser-items");
const units = document.getElementById("chooser-units");
const MOST_LISTED = 200;
let line;

// The upload page sends its files along. A draft's page has nothing else to send.
function send(fields) {
  if (page.id === "upload") return page.dispatchEvent(new CustomEvent("correct", { detail: fields }));
  const values = { part: page.querySelector("[name=part]").value, ...fields };
  htmx.ajax("POST", location.pathname, { source: page, swap: "none", values });
}

const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function listItems() {
  const every = JSON.parse(page.querySelector("[data-item-names]").dataset.itemNames);
  const known = new Set(every);
  const likeliest = [line.item, ...JSON.parse(line.runnersUp)].filter((name) => known.has(name));
  const words = plain(search.value).split(/\s+/);
  const found = [...new Set([...likeliest, ...every])].filter((name) => words.every((word) => plain(name).includes(word)));
  list.replaceChildren(...found.slice(0, MOST_LISTED).map((name) => {
    const button = Object.assign(document.createElement("button"), { textContent: name });
    button.dataset.chooses = name;
    button.tabIndex = name === found[0] ? 0 : -1; // The arrow keys reach the others.
    button.ariaCurrent = name === line.item;
    return button;
  }));
  const more = found.length - MOST_LISTED;
  const remark = found.length ? (more > 0 ? `Type to find one of the other ${more}.` : "") : "No item has those words.";
  list.append(Object.assign(document.createElement("p"), { className: "small", textContent: remark }));
  list.scrollTop = 0;
}

function open(button) {
  line = { ...button.dataset };
  for (const part of chooser.querySelectorAll("[data-shows]")) part.textContent = line[part.dataset.shows];
  search.value = "";
  if (units) units.value = "";
  chooser.showModal();
  listItems();
  // On a phone the keyboard would hide the choices.
  (matchMedia("(pointer: coarse)").matches ? (list.querySelector("button") ?? search) : search).focus();
}

function choose(item) {
  chooser.close();
  send({ do: "match", line: line.line, to: item, units: units?.value ?? "" });
}

// The next line in that direction, past the cells of vendors who did not quote.
function neighbour(button, key) {
  const cell = button.closest("td");
  const isAcross = key === "ArrowLeft" || key === "ArrowRight";
  const step = key === "ArrowLeft" || key === "ArrowUp" ? -1 : 1;
  let cells = [button.closest("ul")];
  if (cell) cells = isAcross ? [cell.parentElement] : [...cell.closest("tbody").rows].map((row) => row.cells[cell.cellIndex]);
  const lines = cells.flatMap((each) => [...each.querySelectorAll("[data-line]")]);
  return lines[lines.indexOf(button) + step];
}

page.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (button?.matches("[data-closes]")) chooser.close();
  else if (button?.matches("[data-line]")) open(button);
  else if (button?.matches("[data-chooses]")) choose(button.dataset.chooses);
  else if (button?.matches("[data-part]")) send({ part: button.dataset.part });
});

page.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (target === search && key === "Enter") {
    event.preventDefault();
    list.querySelector("button")?.click();
  } else if (target.matches("[data-line]") && key.startsWith("Arrow")) {
    event.preventDefault();
    neighbour(target, key)?.focus();
  } else if ((target === search || list.contains(target)) && (key === "ArrowDown" || key === "ArrowUp")) {
    event.preventDefault();
    const stops = [search, ...list.querySelectorAll("button")];
    stops[stops.indexOf(target) + (key === "ArrowDown" ? 1 : -1)]?.focus();
  }
});

// One stop of the Tab key for the whole table: the line that was last visited, or else the first.
function keepOneTabStop() {
  const lines = [...page.querySelectorAll(".like-grid [data-line]")];
  const current = lines.includes(document.activeElement) ? document.activeElement : lines.find((one) => one.tabIndex === 0);
  for (const one of lines) one.tabIndex = one === current ? 0 : -1;
}

search.addEventListener("input", listItems);
page.addEventListener("focusin", keepOneTabStop);
document.addEventListener("htmx:afterOnLoad", keepOneTabStop);
keepOneTabStop();
