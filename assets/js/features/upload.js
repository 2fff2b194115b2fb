// Hand the server a series that is chosen, dropped or pasted, or a file of moments. See
// series_upload.py and moment_upload.py, in components/controls.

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

async function takeMoments(file) {
  // One byte over the limit is enough for the server to refuse it.
  const limit = Number(document.getElementById("own-moments").dataset.limit);
  const content = await asBase64(file.slice(0, limit + 1)).catch(() => "");
  await reached();
  setProps("moments-file", { data: { name: file.name, content, definitions: address.value("target_moments") } });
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

export const actions = { upload: () => chooseFile(take), moments: () => chooseFile(takeMoments) };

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
    if (!target.matches(".upload [data-set]")) return;
    closeFold(target.closest(".upload"));
    scrollTo(0, 0);
  });
}
