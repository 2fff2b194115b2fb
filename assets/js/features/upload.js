// Hand a chosen, dropped or pasted series to the server. See components/controls/series_upload.py.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { setProps } from "../page/dash.js";
import { closeFold } from "../page/folds.js";
import { amend } from "../session.js";
import { reached } from "../source/connection.js";
import { asBase64, chooseFile } from "./local-files.js";
import { unpackedSize } from "./zip.js";

let [latest, typing] = [null, undefined];

async function describe(blob) {
  const { limit, refusal } = document.getElementById("upload").dataset;
  if (!blob.size) return blob.name ? { refusal: "The file is empty." } : {};
  if (blob.size > limit) return { refusal: `The ${blob.name ? "file" : "text"} ${refusal}` };
  if (unpackedSize(await blob.arrayBuffer()) > limit) return { refusal: `Unpacked, the file ${refusal}` };
  return { name: blob.name, content: await asBase64(blob) };
}

async function take(blob) {
  latest = blob;
  if (blob.name) document.getElementById("upload-text").value = "";
  const data = await describe(blob).catch(() => ({ refusal: "The browser could not read this file." }));
  await reached(); // Dash sends it only once
  if (blob === latest) setProps("upload-file", { data });
}

function dragged(event) {
  const fold = event.target.closest?.("#upload");
  if (!fold || !event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  fold.open = true;
  if (event.type === "drop") take(event.dataTransfer.files[0]);
}

// The periods' names have no control, so they go when the spreads are cleared or change in number.
function forgetNames() {
  const { entries } = address;
  const count = (name) => (entries.get(name) ?? "").split(",").filter((item) => item.trim()).length;
  if (entries.has("periods") && count("periods") !== count("spreads")) amend({ periods: null });
}

export const actions = { upload: () => chooseFile(take) };

export function install() {
  on("link", forgetNames);
  for (const kind of ["dragover", "drop"]) document.addEventListener(kind, dragged);
  document.addEventListener("input", ({ target }) => {
    if (target.id !== "upload-text") return;
    clearTimeout(typing);
    typing = setTimeout(() => target.isConnected && take(new Blob([target.value])), 400);
  });
  // Make way for the result.
  document.addEventListener("click", ({ target }) => target.matches("#upload [data-set]") && closeFold(target.closest("#upload")));
}
