// What a page fetches by itself waits while someone presses a control or awaits its answer.
// A button that is replaced or moved between the press and the release gets no click, and the
// answer to a form that has been replaced reaches nobody: no refusal shows, and no box is emptied.
(() => {
  const LONGEST_PRESS = 3000; // A list or a dialog that opens may swallow the release.
  const CLICK_DELAY = 100; // After a finger lifts, the click comes a little later.
  const postponed = new Map(); // By element, the request to make again.
  let pressing = false;
  let actions = 0;
  let pressTimer;

  const isBusy = () => pressing || actions > 0;
  const isUnasked = ({ elt, triggeringEvent }) =>
    elt.matches("#pulse, [data-quiet]") || triggeringEvent?.type === "awards-changed";

  function catchUp() {
    if (isBusy()) return;
    const requests = [...postponed.values()];
    postponed.clear();
    for (const { elt, verb, path, triggeringEvent } of requests) {
      // Without an event it would pass for a routine poll, which live.js drops while its socket is heard.
      const event = triggeringEvent ?? new Event("postponed");
      if (elt.isConnected) htmx.ajax(verb, path, { source: elt, event }).catch(() => {});
    }
  }

  function endPressAfter(delay) {
    clearTimeout(pressTimer);
    pressTimer = setTimeout(() => {
      pressing = false;
      catchUp();
    }, delay);
  }

  document.addEventListener("pointerdown", () => {
    pressing = true;
    endPressAfter(LONGEST_PRESS);
  }, true);
  for (const end of ["pointerup", "pointercancel"]) {
    document.addEventListener(end, () => endPressAfter(CLICK_DELAY), true);
  }

  document.addEventListener("htmx:beforeSend", ({ detail: { xhr, requestConfig } }) => {
    if (requestConfig.verb === "get" || isUnasked(requestConfig)) return;
    actions += 1;
    xhr.addEventListener("loadend", () => {
      actions -= 1;
      catchUp();
    });
  });

  // The answer is dropped and not kept, because it may be out of date by the time it could be shown.
  document.addEventListener("htmx:beforeOnLoad", (event) => {
    const { xhr, requestConfig } = event.detail;
    if (!isBusy() || xhr.status !== 200 || !isUnasked(requestConfig)) return;
    event.preventDefault();
    postponed.set(requestConfig.elt, requestConfig);
  });

  document.addEventListener("htmx:beforeRequest", (event) => {
    if (postponed.has(event.detail.elt)) event.preventDefault();
  });
})();
