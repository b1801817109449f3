// Pointing at the cells of a sheet, by mouse, touch or keys, and the menu of what they might be.
const page = document.getElementById("upload");
const menu = document.getElementById("cell-menu");
const cells = () => [...page.querySelectorAll("#cells td[data-c]")];
const numbers = (text) => text.split(",").map(Number);
const letter = (column) => (column >= 26 ? letter(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
const address = (row, column) => letter(column) + (row + 1);
const range = ({ top, left, bottom, right }) => `${address(top, left)}:${address(bottom, right)}`;
const overlap = (a, b) => a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right;
let from, to, dragging;

function areaOf(cell) {
  const [top, left] = [Number(cell.parentElement.dataset.r), Number(cell.dataset.c)];
  return { top, left, bottom: top + cell.rowSpan - 1, right: left + cell.colSpan - 1 };
}

const cellAt = (top, left) => cells().find((cell) => overlap(areaOf(cell), { top, left, bottom: top, right: left }));

function selection() {
  const [a, b] = [areaOf(from), areaOf(to)];
  return { top: Math.min(a.top, b.top), left: Math.min(a.left, b.left), bottom: Math.max(a.bottom, b.bottom), right: Math.max(a.right, b.right) };
}

function select(first, last = first) {
  [from, to] = [first, last];
  const area = from && selection();
  for (const cell of cells()) cell.classList.toggle("picked", Boolean(area) && overlap(areaOf(cell), area));
}

// The table that the cells touch, else the next one below them, else the last.
function tableNear(area) {
  const tables = [...page.querySelectorAll("[data-bar]")].map(({ dataset }) => {
    const [[top, below], [left, beyond]] = [numbers(dataset.rows), numbers(dataset.columns)];
    return { ...dataset, top, left, bottom: below - 1, right: beyond - 1 };
  });
  const read = tables.filter((table) => table.kind !== "skip");
  return tables.find((table) => overlap(table, area)) ?? read.find((table) => table.top > area.bottom) ?? read.at(-1) ?? tables[0];
}

// Each offer is its words, and the corrections that it makes.
function* offers(area) {
  const near = tableNear(area);
  if (!near) return;
  const table = near.bar;
  const turned = "turned" in near;
  const [row, last] = turned ? [area.left, area.right] : [area.top, area.bottom];
  const isEntry = overlap(near, area) && row >= near.first && near.kind !== "skip";
  const text = from.textContent.trim();
  if (from !== to) {
    yield [`Read ${range(area)} as the table`, { do: "range", table, value: range(area) }];
    const { sheet } = page.querySelector("[data-sheet]").dataset;
    if (!overlap(near, area)) yield ["Read it as another table", { do: "add-table", sheet, value: range(area) }];
  }
  if (isEntry) {
    const name = turned ? letter : (number) => number + 1;
    const lines = (turned ? "column" : "row") + (row === last ? ` ${name(row)}` : `s ${name(row)} to ${name(last)}`);
    const isOut = from.matches(".left-out");
    yield [isOut ? `Read ${lines} again` : `Leave out ${lines}`, { do: isOut ? "take-in" : "leave-out", table, row, last }];
  }
  if (from !== to) return;
  if (text && !isEntry && near.kind === "bids") {
    if ("sideBySide" in near && !turned && area.left >= near.left && area.right <= near.right) {
      const columns = Array.from({ length: from.colSpan }, (_, n) => area.left + n);
      const words = columns.length > 1 ? `columns ${letter(area.left)} to ${letter(area.right)}` : `column ${letter(area.left)}`;
      yield [`This cell names the vendor of ${words}`, ...columns.map((column) => ({ do: "owner", table, column, value: text }))];
    }
    yield ["This cell names the vendor of the whole table", { do: "vendor-cell", table, value: address(area.top, area.left) }];
  }
  if (turned) return;
  if (area.top !== near.top && area.top < near.bottom) yield ["The headings start in this row", { do: "range", table, value: range({ ...near, top: area.top }) }];
  if (area.bottom !== near.bottom && area.top > near.top) yield ["The table ends with this row", { do: "range", table, value: range({ ...near, bottom: area.bottom }) }];
}

// A PDF cannot be mended as a sheet can, so its figures are typed over.
function typing() {
  const sheet = page.querySelector("[data-printed]")?.dataset.sheet;
  if (!sheet || from !== to || !/\d/.test(from.textContent) || from.matches(".head, .as-item")) return [];
  const { top: row, left: column } = areaOf(from);
  const form = document.createElement("form");
  const label = Object.assign(document.createElement("label"), { textContent: "It should be " });
  const input = Object.assign(document.createElement("input"), { inputMode: "decimal", placeholder: from.textContent.trim() });
  label.append(input);
  form.append(label, Object.assign(document.createElement("button"), { textContent: "Correct" }));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    closeMenu();
    page.dispatchEvent(new CustomEvent("correct", { detail: { do: "type", sheet, row, column, value: input.value } }));
  });
  return [form];
}

function openMenu(beside = to) {
  const buttons = [...offers(selection())].map(([textContent, ...corrections]) => {
    const button = Object.assign(document.createElement("button"), { textContent });
    button.addEventListener("click", () => {
      closeMenu();
      for (const detail of corrections) page.dispatchEvent(new CustomEvent("correct", { detail }));
    });
    return button;
  });
  const said = from === to && from.title ? [Object.assign(document.createElement("p"), { textContent: from.title })] : [];
  const parts = [...said, ...typing(), ...buttons];
  if (!parts.length) return;
  menu.replaceChildren(...parts);
  menu.showPopover();
  const box = beside.getBoundingClientRect();
  const fitsBelow = box.bottom + menu.offsetHeight < innerHeight;
  menu.style.left = `${scrollX + Math.max(8, Math.min(box.left, innerWidth - menu.offsetWidth - 24))}px`;
  menu.style.top = `${scrollY + (fitsBelow ? box.bottom : box.top - menu.offsetHeight)}px`;
  menu.querySelector("input, button")?.focus({ preventScroll: true });
}

function closeMenu() {
  if (menu.contains(document.activeElement)) document.getElementById("cells")?.focus({ preventScroll: true });
  menu.togglePopover(false);
}

document.addEventListener("pointerdown", ({ target, button }) => {
  if (menu.contains(target)) return;
  closeMenu();
  dragging = button === 0 && target.matches("td[data-c]");
  if (dragging || from) select(dragging ? target : null);
});
page.addEventListener("pointerover", ({ target }) => dragging && target.matches("td[data-c]") && select(from, target));
document.addEventListener("pointercancel", () => (dragging = false));
document.addEventListener("pointerup", () => {
  if (dragging) openMenu();
  dragging = false;
});

page.addEventListener("click", ({ target }) => {
  const at = target.dataset.mark;
  if (!at) return;
  const cell = cellAt(...numbers(at).slice(1));
  if (!cell) return page.dispatchEvent(new CustomEvent("correct", { detail: { at, shows: "yes" } }));
  select(cell);
  openMenu(target);
});

page.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return closeMenu();
  if (event.target.id !== "cells") return;
  const { top, left, bottom, right } = areaOf(to ?? cells()[0]);
  const next = { ArrowUp: [top - 1, left], ArrowDown: [bottom + 1, left], ArrowLeft: [top, left - 1], ArrowRight: [top, right + 1] }[event.key];
  if (next) {
    const cell = (to && cellAt(...next)) ?? (to?.isConnected ? to : cells()[0]);
    select(event.shiftKey && from ? from : cell, cell);
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  } else if (event.key === "Enter" && from?.isConnected) openMenu();
  else return;
  event.preventDefault();
});

page.addEventListener("show-cell", ({ detail }) => {
  select(cellAt(...numbers(detail).slice(1)));
  to?.scrollIntoView({ block: "center", inline: "center" });
});
