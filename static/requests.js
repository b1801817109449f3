// What every request sends, and what the page says when one fails.
(() => {
  const byId = (id) => document.getElementById(id);
  const on = (name, handler) => document.addEventListener(`htmx:${name}`, handler);
  const isBackground = (element) => element.id === "pulse" || element.matches("[data-quiet]");
  let noticeTimer;

  function notice(text) {
    byId("notice").textContent = text;
    byId("notice").hidden = false;
    clearTimeout(noticeTimer);
    noticeTimer = setTimeout(() => (byId("notice").hidden = true), 8000);
  }

  function explain(element, text) {
    if (!element.isConnected || element.tagName !== "FORM") {
      if (element.matches("[data-cell]")) element.setAttribute("aria-invalid", "true");
      return notice(text);
    }
    const problem = Object.assign(document.createElement("p"), { className: "problem", textContent: text });
    problem.setAttribute("role", "alert");
    element.append(problem);
  }

  // A second click, while the first is under way or has led elsewhere, sends nothing.
  on("confirm", (event) => {
    const submitted = event.detail.triggeringEvent?.type === "submit";
    const busy = event.detail.elt.matches(".htmx-request:not([hx-sync]), [data-leaving]");
    if (submitted && busy) event.preventDefault();
  });
  on("beforeSend", ({ detail: { elt } }) => {
    if (elt.tagName === "FORM") elt.querySelector(":scope > .problem")?.remove();
  });
  addEventListener("pageshow", () => {
    for (const form of document.querySelectorAll("[data-leaving]")) delete form.dataset.leaving;
  });

  on("configRequest", ({ detail }) => {
    // Read afresh, since logging in again in another tab changes it.
    detail.headers["X-CSRFToken"] = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
    if (detail.elt.matches("[data-cell]")) detail.parameters.cell = detail.elt.id;
    if (detail.triggeringEvent?.type === "changed") detail.parameters.now = 1;
  });

  on("beforeOnLoad", ({ detail: { xhr, elt } }) => {
    if (xhr.status >= 400) return;
    byId("offline").hidden = byId("logged-out").hidden = true;
    if (xhr.getResponseHeader("HX-Redirect")) elt.dataset.leaving = "";
    if (elt.matches("[data-resets]")) elt.reset();
    if (elt.dataset.says) notice(elt.dataset.says);
  });

  on("responseError", ({ detail: { xhr, elt } }) => {
    const plain = xhr.getResponseHeader("Content-Type")?.startsWith("text/plain");
    const text = plain ? xhr.responseText : "That did not go through. Reload the page and try again.";
    if (xhr.status === 401) byId("logged-out").hidden = false;
    if (elt.id === "pulse" && [403, 404].includes(xhr.status)) location.reload();
    else if (isBackground(elt)) byId("offline").hidden = xhr.status < 500;
    else if (xhr.status === 409) {
      notice(text);
      htmx.trigger(document.body, "changed");
    } else explain(elt, text);
  });

  for (const failure of ["sendError", "timeout"]) {
    on(failure, ({ detail: { elt } }) => {
      if (elt.id === "pulse") byId("offline").hidden = false;
      else if (!isBackground(elt)) explain(elt, "Parley did not answer, so this may not have arrived. Try again.");
    });
  }
})();
