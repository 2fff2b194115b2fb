// Hand a chosen, dropped or pasted series to the server. See components/controls/series_upload.py.

const Upload = {
  turn: 0,

  async take(blob) {
    const turn = ++Upload.turn;
    if (blob.name) document.getElementById("upload-text").value = "";
    const data = await Upload.describe(blob).catch(() => ({ refusal: "The browser could not read this file." }));
    if (turn === Upload.turn) dash_clientside.set_props("upload-file", { data });
  },

  async describe(blob) {
    const { limit, refusal } = document.getElementById("upload").dataset;
    if (!blob.size) return blob.name ? { refusal: "The file is empty." } : {};
    if (blob.size > limit) return { refusal: `The ${blob.name ? "file" : "text"} ${refusal}` };
    if (Upload.unpackedSize(new DataView(await blob.arrayBuffer())) > limit) return { refusal: `Unpacked, the file ${refusal}` };
    const address = await new Promise((resolve, onerror) => {
      Object.assign(new FileReader(), { onload: ({ target }) => resolve(target.result), onerror }).readAsDataURL(blob);
    });
    return { name: blob.name, content: address.slice(address.lastIndexOf(",") + 1) };
  },

  // The sum of the sizes in a zip's directory; 0 for anything else. The server checks again.
  unpackedSize(bytes) {
    const short = (at) => bytes.getUint16(at, true);
    const long = (at) => bytes.getUint32(at, true);
    let total = 0;
    try {
      if (long(0) !== 0x04034b50) return 0;
      let end = bytes.byteLength - 22;
      while (long(end) !== 0x06054b50) end -= 1;
      for (let at = long(end + 16); long(at) === 0x02014b50; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
        if (long(at + 24) !== 0xffffffff) total += long(at + 24); // that value means "stated elsewhere"
      }
    } catch {} // cut short: the server will say so
    return total;
  },
};

Actions.upload = () => {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = () => input.files.length && Upload.take(input.files[0]);
  input.click();
};

document.addEventListener("input", ({ target }) => {
  if (target.id !== "upload-text") return;
  clearTimeout(Upload.timer);
  Upload.timer = setTimeout(() => target.isConnected && Upload.take(new Blob([target.value])), 400);
});

for (const kind of ["dragover", "drop"]) {
  document.addEventListener(kind, (event) => {
    const fold = event.target.closest?.("#upload");
    if (!fold || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    fold.open = true;
    if (kind === "drop") Upload.take(event.dataTransfer.files[0]);
  });
}

// Make way for the result.
document.addEventListener("click", ({ target }) => {
  if (!target.matches("#upload [data-set]")) return;
  const fold = target.closest("#upload");
  fold.open = false;
  fold.querySelector("summary").focus();
});

// The names have no control, so they go when the spreads are cleared or change in number.
addEventListener("link-changed", () => {
  const entries = Link.entries;
  const count = (name) => (entries.get(name) ?? "").split(",").filter((item) => item.trim()).length;
  if (entries.has("periods") && count("periods") !== count("spreads")) {
    Session.go(Link.path, Link.changed(entries, { periods: null }), false);
  }
});
