// Live updates that never disturb what someone is typing, reading or has unfolded.
(() => {
  let kept = [];
  let swappedOut;
  let typedIn; // Its value may be the old one again, while the answer brings one from in between.

  document.addEventListener("input", ({ target }) => (typedIn = target.id));
  for (const end of ["change", "reset"]) document.addEventListener(end, () => (typedIn = null));

  // Chromium reports a change when a box is removed under the cursor, though the figure is half typed.
  addEventListener("change", (event) => event.target === swappedOut && event.stopImmediatePropagation(), true);

  // A browser reports no change in a value that a script has put back.
  function reportWhenDone(box) {
    const unreported = new AbortController();
    const on = (type, handler) => box.addEventListener(type, handler, { signal: unreported.signal });
    const report = () => box.dispatchEvent(new Event("change", { bubbles: true }));
    on("change", () => unreported.abort());
    on("blur", report);
    on("keyup", ({ key }) => key === "Enter" && report());
  }

  const defaultOf = (box) =>
    box.options ? ([...box.options].find((option) => option.defaultSelected) ?? box.options[0])?.value : box.defaultValue;

  function keep(part) {
    const focused = document.activeElement;
    for (const fold of part.querySelectorAll("details[id][open]")) {
      kept.push([fold.id, (now) => (now.open = true)]);
    }
    for (const box of part.querySelectorAll(":is(input, select, textarea)[id]:not([data-cell])")) {
      const { value, checked } = box;
      if (box.matches("[type=checkbox], [type=radio]")) {
        if (checked !== box.defaultChecked) kept.push([box.id, (now) => (now.checked = checked)]);
        continue;
      }
      if (value === defaultOf(box) && !(box === focused && box.id === typedIn)) continue;
      kept.push([box.id, (now) => {
        now.value = value;
        now.dispatchEvent(new Event("input"));
        if (box === focused && !box.options) reportWhenDone(now);
      }]);
    }
    if (!part.contains(focused)) return;
    swappedOut = focused;
    const { selectionStart, selectionEnd, tagName } = focused;
    const wasOpen = CSS.supports("selector(:open)") && focused.matches("select:open");
    // What has no id is found again by its words.
    const isTwin = (other) => ["textContent", "ariaLabel", "type", "defaultValue"].every((key) => other[key] === focused[key]);
    kept.push([focused.id || focused.closest("[id]").id, (found) => {
      const now = focused.id ? found : [...found.querySelectorAll(tagName)].find(isTwin);
      now?.focus({ preventScroll: true });
      if (selectionStart != null) now?.setSelectionRange?.(selectionStart, selectionEnd);
      // A browser opens a list for a script only in the seconds after a click or a key.
      if (wasOpen && now !== focused && navigator.userActivation.isActive) now?.showPicker?.();
    }]);
  }

  function decorate() {
    const format = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });
    for (const time of document.querySelectorAll("time[datetime]")) time.textContent = format.format(new Date(time.dateTime));
    for (const cell of document.querySelectorAll("[data-cell][aria-invalid]")) cell.removeAttribute("aria-invalid");
    for (const fault of document.querySelectorAll("[data-marks]")) {
      document.getElementById(fault.dataset.marks)?.setAttribute("aria-invalid", "true");
    }
    const turn = document.querySelector("#task .mine") ? "Your turn · " : "";
    document.title = turn + document.title.replace(/^Your turn · /, "");
  }

  document.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
    const { digest } = detail.target.dataset;
    if (digest && digest === detail.fragment.firstElementChild.dataset.digest) detail.shouldSwap = false;
    else keep(detail.target);
  });

  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (detail.shouldSwap && detail.target.id === "editor") keep(detail.target);
  });

  document.addEventListener("htmx:afterOnLoad", ({ detail }) => {
    swappedOut = null;
    if (detail.xhr.status !== 200) return;
    for (const [id, restore] of kept.splice(0)) {
      const now = document.getElementById(id);
      if (now) restore(now);
    }
    decorate();
  });

  // Taking a suggestion is the one time that the server's levels replace typed ones.
  document.addEventListener("htmx:beforeSend", ({ detail }) => {
    if (detail.elt.matches("[data-takes-levels]")) document.getElementById("levels")?.reset();
  });

  decorate();
  // If the connection is lost just now, the page goes on by polling.
  if (document.getElementById("pulse")) import("./live.js").catch(() => {});
})();
