// The place to explore: a topic is fetched when it is opened, and again when it is out of date.
(() => {
  const mark = (selector, key) => document.querySelector(selector)?.dataset[key] ?? "";
  const stamps = {
    version: () => mark("[data-version]", "version"),
    award: () => `${stamps.version()} ${mark("[data-award]", "award")}`,
    advice: () => `${stamps.award()} ${mark("#advice", "digest")}`,
  };

  async function refresh(fold) {
    const stamp = stamps[fold.dataset.follows]();
    if (fold.hidden || fold.dataset.stamp === stamp) return;
    fold.dataset.stamp = stamp;
    await htmx.ajax("GET", fold.dataset.from, { source: fold, target: fold, swap: "innerHTML" }).catch(() => {});
    if (!fold.childElementCount) delete fold.dataset.stamp;
  }

  async function explore(topic) {
    for (const button of document.querySelectorAll(".topics button")) {
      const fold = document.getElementById(button.getAttribute("aria-controls"));
      fold.hidden = fold.id !== topic;
      button.setAttribute("aria-expanded", !fold.hidden);
    }
    if (topic) await refresh(document.getElementById(topic));
  }

  document.querySelector(".topics").addEventListener("click", ({ target }) => {
    if (target.matches("button")) explore(target.ariaExpanded === "true" ? "" : target.getAttribute("aria-controls"));
  });
  document.addEventListener("htmx:oobAfterSwap", () => {
    queueMicrotask(() => document.querySelectorAll("[data-follows]").forEach(refresh));
  });
  window.parley = { ...window.parley, explore };
})();
