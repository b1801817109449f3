// Documents on the upload page: a PDF's page, how far its reading has come, and prices typed by hand.
const page = document.getElementById("upload");

// Drawn on a canvas, because the page's security policy admits no picture from a data address.
class PrintedPage extends HTMLElement {
  static observedAttributes = ["data-picture"];

  async attributeChangedCallback(_name, _old, picture) {
    if (!picture) return;
    const bytes = Uint8Array.from(atob(picture), (letter) => letter.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes], { type: "image/png" }));
    const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    canvas.getContext("2d").drawImage(image, 0, 0);
    this.replaceChildren(canvas);
  }
}
customElements.define("printed-page", PrintedPage);

const status = page.querySelector(".reading");
setInterval(async () => {
  if (!page.classList.contains("waits")) return void (status.textContent = "Reading");
  const answer = await fetch(page.dataset.progress).catch(() => null);
  const text = answer?.ok && !answer.redirected && (await answer.text());
  if (text) status.textContent = text;
}, 1000);

// Four decimals, where three could be taken for thousands.
const unambiguous = (figure) => String(Number(figure.replace(",", "."))).replace(/\.\d{3}$/, "$&0");
const csvLine = (cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",");

page.addEventListener("submit", (event) => {
  if (event.target.id !== "typed-quote") return;
  event.preventDefault();
  const vendor = document.getElementById("typed-vendor").value.trim();
  const priced = [...event.target.querySelectorAll("[data-item]")].filter((input) => input.value);
  if (!priced.length) return event.target.querySelector("[data-item]").focus();
  const rows = [["Vendor", "Item", "Unit price"], ...priced.map((input) => [vendor, input.dataset.item, unambiguous(input.value)])];
  const name = `Typed prices of ${vendor.replace(/[\\/]/g, " ")}.csv`;
  page.dispatchEvent(new CustomEvent("put-file", { detail: new File([rows.map(csvLine).join("\n")], name) }));
});
