// What every request sends, and what the page says when one fails.
(() => {
  const byId = (id) => document.getElementById(id);
  const on = (name, handler) => document.addEventListener(`htmx:${name}`, handler);
  const isBackground = (element) => element.id === "pulse" || element.matches("[data-quiet]");
  // A queue sends on behalf of the element that was used, which may be gone by then.
  const senderOf = (element) => element.sender ?? element;
  // Without a limit, a request that is never answered would hold up its form or queue without a word.
  const TIMEOUT = 60_000;
  const UPLOAD_TIMEOUT = 15 * 60_000;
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

  // Within [data-queue], requests go one at a time, in order, as they stood when they were made.
  // The queue of hx-sync drops a request whose element has been swapped out, and then stalls.
  function enqueue(queue, send) {
    queue.waiting = (queue.waiting ?? 0) + 1;
    queue.last = Promise.resolve(queue.last)
      .then(() => queue.matches("[data-leaving]") || send())
      .catch(() => {}) // The failure has been explained, and the next request may still succeed.
      .finally(() => (queue.waiting -= 1));
  }

  on("confirm", (event) => {
    const { elt, verb, path, question } = event.detail;
    const queue = elt.parentElement?.closest("[data-queue]");
    if (!queue) return;
    event.preventDefault();
    if (question && !confirm(question)) return;
    const values = { ...htmx.values(elt, verb) };
    if (elt.matches("[data-cell]")) values.cell = elt.id;
    if (elt.matches("[data-redraws]")) values.redraw = 1;
    if (elt.matches("[data-percent]")) values.percent = 1;
    if (elt.matches("[data-point]")) values.point = 1;
    const swap = elt.closest("[hx-swap]")?.getAttribute("hx-swap");
    const push = elt.matches("a, [hx-push-url]") ? "true" : undefined;
    enqueue(queue, () => {
      queue.sender = elt;
      return htmx.ajax(verb, path, { source: queue, values, swap, push });
    });
  });

  // A plain link waits its turn too, or the page would be left with changes unsent.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]:not([target], [href^='#'])");
    const queue = document.querySelector("[data-queue]");
    if (!link || !queue?.waiting || event.defaultPrevented || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    enqueue(queue, () => location.assign(link.href));
  });

  // A browser makes no click of a press and a release if the button was swapped in between.
  const wordsOf = (button) => [button.textContent, button.ariaLabel, button.closest("form, a")?.textContent].join();
  let pressed;
  document.addEventListener("pointerdown", ({ target, button }) => {
    const control = button === 0 && target.closest("[data-queue] :is(button, a)");
    pressed = control && { control, words: wordsOf(control) };
  });
  document.addEventListener("pointerup", ({ target }) => {
    const twin = target.closest("button, a");
    if (pressed && !pressed.control.isConnected && twin && wordsOf(twin) === pressed.words) twin.click();
    pressed = null;
  });

  // A second click, while the first is under way or has led elsewhere, sends nothing.
  on("confirm", (event) => {
    const submitted = event.detail.triggeringEvent?.type === "submit";
    const busy = event.detail.elt.matches(".htmx-request:not([hx-sync]), [data-leaving]");
    if (submitted && busy) event.preventDefault();
  });
  on("beforeSend", ({ detail: { elt } }) => {
    if (senderOf(elt).tagName === "FORM") senderOf(elt).querySelector(":scope > .problem")?.remove();
  });
  addEventListener("pageshow", () => {
    for (const form of document.querySelectorAll("[data-leaving]")) delete form.dataset.leaving;
  });

  on("configRequest", ({ detail }) => {
    // Read afresh, since logging in again in another tab changes it.
    detail.headers["X-CSRFToken"] = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
    if (detail.triggeringEvent?.type === "changed") detail.parameters.now = 1;
    const sendsFiles = [...detail.formData.values()].some((value) => value instanceof File);
    detail.timeout ||= sendsFiles ? UPLOAD_TIMEOUT : TIMEOUT;
  });

  // Not if the next entry has been begun in it.
  function empty(form, sent) {
    if (Object.entries({ ...htmx.values(form) }).every(([name, value]) => String(value) === String(sent[name]))) form.reset();
  }

  on("beforeOnLoad", ({ detail: { xhr, elt, requestConfig } }) => {
    const sender = byId(senderOf(elt).id) ?? senderOf(elt);
    if (xhr.status >= 400) return;
    byId("offline").hidden = byId("logged-out").hidden = true;
    if (xhr.getResponseHeader("HX-Redirect")) elt.dataset.leaving = "";
    if (sender.matches("[data-resets]")) empty(sender, requestConfig.parameters);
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
    } else explain(senderOf(elt), text);
  });

  for (const failure of ["sendError", "timeout"]) {
    on(failure, ({ detail: { elt } }) => {
      if (elt.id === "pulse") byId("offline").hidden = false;
      else if (!isBackground(elt)) explain(senderOf(elt), "Parley did not answer, so this may not have arrived. Try again.");
    });
  }
})();
