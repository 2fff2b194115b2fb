// Hand a chosen, dropped or pasted series to the server. See components/controls/series_upload.py.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { setProps } from "../page/dash.js";
import { closeFold } from "../page/folds.js";
import { amend } from "../session.js";
import { reached } from "../source/connection.js";
import { asBase64, chooseFile } from "./local-files.js";

let [latest, typing] = [null, undefined];

async function describe(blob) {
  const { limit, refusal } = document.getElementById("upload").dataset;
  if (!blob.size) return blob.name ? { refusal: "The file is empty." } : {};
  if (blob.size > limit) return { refusal: `The ${blob.name ? "file" : "text"} ${refusal}` };
  return { name: blob.name, content: await asBase64(blob) };
}

// What the server makes of a file appears below the form, where it would be out of sight.
const answers = new MutationObserver(() => document.querySelector("#upload-problem:not(:empty), #upload-report")?.scrollIntoView({ block: "nearest" }));

async function take(blob) {
  for (const id of ["upload-problem", "upload-report"]) answers.observe(document.getElementById(id), { childList: true, characterData: true, subtree: true });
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
  // Make way for the result, which heads the page.
  document.addEventListener("click", ({ target }) => {
    if (!target.matches("#upload [data-set]")) return;
    closeFold(target.closest("#upload"));
    scrollTo(0, 0);
  });
}
