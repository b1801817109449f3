// A page shows before its other scripts arrive. What is done meanwhile is held and done again, in
// order, when they have run: otherwise it would be lost, or a form would go out as a GET.
(() => {
  const loading = new AbortController();
  let held = [];

  function hold(event) {
    const { type } = event;
    // A link waits only if leaving would lose something.
    const waits = held.length && !event.ctrlKey && !event.metaKey ? "button, a:not([target])" : "button";
    const target = type === "click" ? event.target.closest(waits) : event.target;
    if (!target) return;
    held = [...held.filter((other) => other.type !== type || other.target !== target), { type, target }];
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  for (const type of ["click", "input", "change"]) addEventListener(type, hold, { capture: true, signal: loading.signal });
  // On the window, so that htmx, which listens on the document, has started.
  addEventListener("DOMContentLoaded", () => {
    loading.abort();
    for (const { type, target } of held) {
      if (type === "click") target.click();
      else target.dispatchEvent(new Event(type, { bubbles: true }));
    }
  });
})();
