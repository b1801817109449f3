// Buttons that work within the page: filling in levels, and copying a link.
(() => {
  function fill(levels) {
    const form = document.getElementById("levels") ?? document.getElementById("trial");
    if (!form) return;
    if (form.id === "trial") form.closest("details").open = true;
    let first;
    for (const box of form.querySelectorAll("[data-objective]")) {
      if (!Object.hasOwn(levels, box.dataset.objective)) continue;
      const input = box.querySelector("input");
      [box.querySelector("select").value, input.value] = levels[box.dataset.objective];
      input.dispatchEvent(new Event("input"));
      first ??= input;
    }
    first?.focus();
  }

  document.addEventListener("click", ({ target }) => {
    const filler = target.closest("[data-fill]");
    if (filler) fill(JSON.parse(filler.dataset.fill));
    // Otherwise choosing the same file again, after mending it, would go unnoticed.
    if (target.dataset.clears) {
      target.value = "";
      document.getElementById(target.dataset.clears).replaceChildren();
    }
    if (target.matches("[data-copy]")) {
      target.previousElementSibling.select();
      // The clipboard API is missing on plain HTTP.
      navigator.clipboard?.writeText(target.previousElementSibling.value) ?? document.execCommand("copy");
      target.textContent = "Copied";
    }
  });

  // Corrections made for one file must not apply to the next.
  document.addEventListener("change", ({ target }) => {
    if (target.dataset.clears) document.getElementById(target.dataset.clears).replaceChildren();
  }, true);
})();
