// A form with [data-autosaves] is sent as it is filled in. What is done next waits for it, because
// that may take the form away, or build on what it holds.
(() => {
  const waiting = new Map(); // By element, what it was about to do.
  const sent = new WeakSet(); // The forms in which nothing was typed since.
  const isSaving = () => document.querySelector("[data-autosaves].htmx-request");

  // Leaving a box sends it at once, unless the pause in typing has done so.
  document.addEventListener("input", ({ target }) => sent.delete(target.form));
  document.addEventListener("htmx:beforeRequest", (event) => {
    const { elt, triggeringEvent } = event.detail.requestConfig;
    if (!elt.matches("[data-autosaves]")) return;
    if (triggeringEvent?.type === "change" && sent.has(elt)) event.preventDefault();
    sent.add(elt);
  });

  document.addEventListener("htmx:confirm", (event) => {
    const { elt, verb, path, triggeringEvent } = event.detail;
    if (event.defaultPrevented || elt.matches("[data-autosaves], [data-quiet]") || !isSaving()) return;
    event.preventDefault();
    const values = verb === "get" ? {} : { ...htmx.values(elt, verb) }; // With the button that was pressed.
    waiting.set(elt, () => {
      const source = document.getElementById(elt.id) ?? elt;
      htmx.ajax(verb, path, { source, values, event: triggeringEvent }).catch(() => {});
    });
  });

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]:not([target], [href^='#'])");
    if (!link || !isSaving() || event.defaultPrevented || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    waiting.set(link, () => location.assign(link.href));
  });

  document.addEventListener("htmx:xhr:loadend", () => {
    if (isSaving()) return;
    const next = [...waiting.values()];
    waiting.clear();
    for (const action of next) action();
  });

  // Marks are not handed in as they were before a change that failed. That is shown, and tried again.
  document.addEventListener("htmx:beforeRequest", (event) => {
    const failed = [...document.querySelectorAll("[data-autosaves]:has(> .problem)")];
    if (!failed.length || !event.detail.elt.matches("[data-needs-saved]")) return;
    event.preventDefault();
    failed[0].querySelector("input:not([type=hidden], [type=radio]), textarea").focus();
    for (const form of failed) form.requestSubmit();
  });
})();
