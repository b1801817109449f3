// While a figure for each period is typed in one box, a strip below it names each figure's period.
(() => {
  const strip = Object.assign(document.createElement("ol"), { id: "period-strip", hidden: true });
  strip.setAttribute("aria-hidden", "true");
  document.body.append(strip);

  function entry(period, figure, isAtCaret) {
    const item = document.createElement("li");
    item.classList.toggle("at-caret", isAtCaret);
    item.classList.toggle("wrong", period === undefined || figure === undefined);
    item.append(
      Object.assign(document.createElement("span"), { textContent: period ?? "Too many" }),
      Object.assign(document.createElement("b"), { textContent: figure?.trim() ?? "?" }),
    );
    return item;
  }

  function show() {
    const box = document.activeElement;
    strip.hidden = !box.matches("input.series");
    if (strip.hidden) return;
    const periods = JSON.parse(box.closest("[data-periods]").dataset.periods);
    const typed = box.value.split(";");
    const isForAll = typed.length === 1;
    const atCaret = isForAll ? -1 : box.value.slice(0, box.selectionStart).split(";").length - 1;
    const length = Math.max(periods.length, typed.length);
    strip.replaceChildren(...Array.from({ length }, (_, n) => entry(periods[n], typed[isForAll ? 0 : n], n === atCaret)));
    const { left, bottom } = box.getBoundingClientRect();
    strip.style.left = "0";
    strip.style.left = `${Math.max(0, Math.min(left, document.body.clientWidth - strip.offsetWidth))}px`;
    strip.style.top = `${bottom + scrollY + 4}px`;
  }

  for (const name of ["focusin", "input", "keyup", "click"]) document.addEventListener(name, show);
  document.addEventListener("focusout", () => (strip.hidden = true));
})();
