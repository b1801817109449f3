// The editor: typing outlives a redraw, a large tender's review follows, and lists are ticked.
(() => {
  const byId = (id) => document.getElementById(id);
  const REVIEW_DELAY = 400;
  const unsaved = new Map(); // By a box's id, what was typed and is not yet stored.
  const underWay = new Map(); // By a box's id, what was last sent and is not yet answered.
  const failed = new Set();
  let reviewTimer, leadsTo;

  document.addEventListener("input", ({ target }) => {
    if (!target.matches("[data-cell]")) return;
    failed.delete(target.id);
    unsaved.set(target.id, target.value);
  });

  document.addEventListener("change", ({ target }) => {
    if (target.matches("[data-cell]")) underWay.set(target.id, target.value);
  });

  // The browser sees no change in a value that a script set, or that was sent once already.
  function save(box) {
    if (unsaved.has(box.id) && underWay.get(box.id) !== box.value) htmx.trigger(box, "change");
  }
  document.addEventListener("focusout", ({ target }) => save(target));
  document.addEventListener("keyup", ({ target, key }) => key === "Enter" && save(target));

  document.addEventListener("click", ({ target }) => {
    leadsTo = target.closest("[data-leads-to]")?.dataset.leadsTo;
  }, true);

  // Before swaps.js puts the caret back, since setting a value moves it.
  document.addEventListener("htmx:afterSwap", () => {
    for (const [id, text] of unsaved) {
      const box = byId(id);
      if (box) box.value = text;
      // Half a figure on a page that was left must not come back as if it were stored.
      else if (!failed.has(id) && !underWay.has(id)) unsaved.delete(id);
    }
  });

  function boxToFill({ verb, parameters }) {
    const last = (selector) => [...document.querySelectorAll(selector)].at(-1);
    if (verb === "get") return byId(leadsTo);
    if (parameters.do === "rule") return last("[data-row]")?.querySelector("[data-cell]");
    if (parameters.do === "rating") return document.querySelector(".vendor-marks input[value='']");
    if (parameters.do === "add" && parameters.table !== "objectives") return last("#editor tbody tr")?.querySelector("input, select");
  }

  function askForReview() {
    const address = document.querySelector("[data-review-at]")?.dataset.reviewAt;
    if (address) reviewTimer = setTimeout(() => htmx.ajax("GET", address, { source: "#reviewer" }).catch(() => {}), REVIEW_DELAY);
  }

  function openPicker(picker) {
    const ticks = [...picker.querySelectorAll(".ticks input")];
    const search = picker.querySelector("[type=search]");
    function update() {
      const words = search.value.toLowerCase().split(/\s+/);
      for (const { parentElement: line } of ticks) line.hidden = !words.every((word) => line.dataset.words.includes(word));
      // One field for all, since a server takes only so many.
      const ids = ticks.filter((tick) => tick.checked).map((tick) => tick.value);
      picker.querySelector("[name=ids]").value = ids.join(" ");
      picker.querySelector("output").value = ids.length ? `${ids.length} ticked` : "None ticked means all";
    }
    picker.addEventListener("input", update);
    search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
    picker.addEventListener("click", ({ target }) => {
      if (target.matches("[data-closes]")) picker.close();
      if (!target.dataset.tick) return;
      for (const tick of ticks) if (!tick.parentElement.hidden) tick.checked = target.dataset.tick === "all";
      update();
    });
    update();
    picker.showModal();
    search.focus();
  }

  document.addEventListener("htmx:beforeSend", ({ detail }) => {
    if (detail.elt.id === "reviewer") return;
    // A review of the tender as it was must not arrive after the change.
    clearTimeout(reviewTimer);
    htmx.trigger("#reviewer", "htmx:abort");
  });

  document.addEventListener("htmx:beforeOnLoad", ({ detail: { xhr, requestConfig } }) => {
    const { cell, text } = requestConfig.parameters;
    if (xhr.status !== 200 || !cell) return;
    if (unsaved.get(cell) === text) unsaved.delete(cell);
    if (byId(cell)?.value === text) byId(cell).defaultValue = text;
    failed.delete(cell);
  });

  document.addEventListener("htmx:afterRequest", ({ detail: { xhr, requestConfig } }) => {
    const { cell, text } = requestConfig.parameters;
    if (underWay.get(cell) === text) underWay.delete(cell);
    if (xhr.status !== 200 && unsaved.has(cell)) failed.add(cell);
  });

  // A negotiation does not start from other figures than those on the screen.
  document.addEventListener("htmx:beforeRequest", (event) => {
    const box = [...failed].map(byId).find(Boolean);
    if (!box || !event.detail.elt.sender?.matches("[data-starts]")) return;
    event.preventDefault();
    box.setCustomValidity("This is not saved yet. Check it and leave the box.");
    box.reportValidity();
  });

  document.addEventListener("htmx:afterOnLoad", ({ detail: { elt, requestConfig } }) => {
    if (elt.id === "reviewer") return;
    for (const id of failed) byId(id)?.setAttribute("aria-invalid", "true");
    askForReview();
    const picker = document.querySelector("#picker:not([data-opened])");
    if (picker) {
      picker.dataset.opened = "";
      openPicker(picker);
    }
    // Whoever has gone on to another box meanwhile stays there.
    if (document.activeElement.matches("input")) return;
    const box = boxToFill(requestConfig);
    if (box) box.focus();
    else if (elt.sender.matches("a:not(.item-picker a)")) scrollTo(0, 0);
  });

  askForReview();
})();
