// The upload page. The files stay here, and go to the server again with each request.
const page = document.getElementById("upload");
const field = (name) => page.querySelector(`:is(#options, #comparison) [name="${name}"]`)?.value ?? "";
const state = () => Object.fromEntries(["reading", "seal", "at", "encoding", "part"].map((name) => [name, field(name)]));
let files = [];
let earlier = [];
let queue = Promise.resolve();
let waiting = 0;

// One request at a time, each built when its turn comes, so that quick corrections add up.
function send(fields) {
  page.classList.toggle("waits", ++waiting > 0);
  queue = queue
    .then(() => post(typeof fields === "function" ? fields() : fields))
    .catch(() => {}) // The page has said that the request failed; later ones may get through.
    .finally(() => page.classList.toggle("waits", --waiting > 0));
}

async function post(fields) {
  fields = await fields;
  if (!fields || "leaving" in page.dataset) return;
  const before = state();
  const values = new FormData();
  for (const [name, value] of Object.entries({ ...before, ...fields })) values.set(name, value);
  for (const file of files) values.append("files", file);
  const panes = [...page.querySelectorAll("[data-keeps-scroll]")];
  const scrolled = panes.map((pane) => [pane.dataset.keepsScroll, pane.scrollLeft, pane.scrollTop]);
  await htmx.ajax("POST", location.pathname, { source: page, target: page, values });
  for (const [key, left, top] of scrolled) page.querySelector(`[data-keeps-scroll="${key}"]`)?.scrollTo(left, top);
  if (!("reading" in fields) && before.seal && field("seal") !== before.seal) earlier.push(before);
  page.classList.toggle("can-undo", earlier.length > 0);
  if (fields.shows) page.dispatchEvent(new CustomEvent("show-cell", { detail: fields.at }));
}

function refuse(text) {
  Object.assign(document.getElementById("refusal"), { textContent: text, hidden: !text });
}

function choose(chosen, adds) {
  if (!chosen.length) return;
  send(async () => {
    // Returned forms often share a name, so only the very same file replaces one.
    const isSame = (a, b) => ["name", "size", "lastModified"].every((key) => a[key] === b[key]);
    const kept = adds ? files.filter((old) => !chosen.some((file) => isSame(file, old))) : [];
    const all = [...kept, ...chosen];
    const { mostFiles, mostMb } = page.dataset;
    if (all.length > mostFiles) return refuse(`Parley reads up to ${mostFiles} files at once, and these are ${all.length}.`);
    if (all.reduce((sum, file) => sum + file.size, 0) > mostMb * 2 ** 20) return refuse(`That is larger than the limit of ${mostMb} MB.`);
    try {
      // A copy, because a browser refuses to send a file that has been saved again since.
      files = await Promise.all(all.map(async (file) => new File([await file.arrayBuffer()], file.name, { lastModified: file.lastModified })));
    } catch {
      return refuse("That cannot be opened. If it is a folder, choose the files in it.");
    }
    refuse("");
    return afresh(adds);
  });
}

async function chooseExample(addresses) {
  async function fetched([name, address]) {
    const reply = await fetch(address);
    if (!reply.ok) throw new Error(reply.statusText);
    return new File([await reply.blob()], name);
  }
  try {
    choose(await Promise.all(Object.entries(addresses).map(fetched)));
  } catch {
    refuse("The example's files could not be fetched. Please try again.");
  }
}

function afresh(keepsCorrections) {
  earlier = [];
  return keepsCorrections ? { reading: field("reading"), at: "" } : { reading: "", at: "", encoding: "" };
}

function saveReading() {
  const text = JSON.stringify(JSON.parse(field("reading")), null, 1);
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: "reading.json" }).click();
}

function act(control) {
  const { dataset, value } = control;
  if (dataset.do) send({ ...dataset, value });
  else if (dataset.field) send({ [dataset.field]: value });
  else if (dataset.then) send({ then: dataset.then });
  else if (dataset.at) send({ at: dataset.at, shows: "shows" in dataset ? "yes" : "" });
  else if (dataset.example) chooseExample(JSON.parse(dataset.example));
  else if ("undoes" in dataset) send(() => earlier.pop());
  else if ("saves" in dataset) send(saveReading);
  else if (dataset.remove) {
    const unwanted = files[dataset.remove];
    send(() => {
      files = files.filter((file) => file !== unwanted);
      return afresh(true);
    });
  }
}

page.addEventListener("correct", ({ detail }) => send(detail));
page.addEventListener("put-file", ({ detail }) =>
  send(() => {
    files = [...files.filter((file) => file.name !== detail.name), detail];
    return afresh(true);
  }),
);
page.addEventListener("click", ({ target }) => target.matches("button") && act(target));
page.addEventListener("change", ({ target }) => {
  if (target.type === "file") {
    choose([...target.files], "adds" in target.dataset);
    target.value = ""; // Otherwise choosing the same file again, once mended, would go unnoticed.
    return;
  }
  if (target.closest("#typed-quote")) return; // It is sent as a whole.
  // What has been sent is no longer typing to be kept: the server's answer replaces it.
  if (target.options) for (const option of target.options) option.defaultSelected = option.selected;
  else target.defaultValue = target.value;
  act(target);
});

// A button that an answer replaced while it was pressed gets no click.
let pressed;
page.addEventListener("pointerdown", ({ target }) => (pressed = target.closest("button")));
page.addEventListener("pointerup", ({ target }) => {
  if (pressed && !pressed.isConnected && target.closest("button")?.textContent === pressed.textContent) act(pressed);
});
addEventListener("pageshow", () => delete page.dataset.leaving);
// The home page links here. htmx is ready once the document has loaded.
addEventListener("DOMContentLoaded", () => location.hash === "#example" && page.querySelector("[data-example]")?.click());

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    page.classList.toggle("dropping", type === "dragover");
    if (type === "drop") choose([...event.dataTransfer.files], true);
  });
}
