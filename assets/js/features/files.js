// Downloads, and loading a scenario or a lesson. See pages/server/files.py.

import { address } from "../link/address.js";
import { catalogue } from "../link/catalogue.js";
import { figureOf } from "../page/blocks.js";
import { copyText } from "../page/clipboard.js";
import { complain, confirmDone } from "../page/notices.js";
import * as results from "../page/results.js";
import { edit, go, session } from "../session.js";
import { filesOf } from "../source/source.js";
import { chooseFile, giveFile } from "./local-files.js";
import { pictureOf } from "./pictures.js";

// The server's reply, or null after showing why there is none.
async function post(route, body) {
  try {
    for (;;) {
      const reply = await fetch(address.base + route, { method: "POST", body });
      if (reply.status === 202) await new Promise((resolve) => setTimeout(resolve, 300));
      else if (reply.ok) return reply;
      else throw new Error(reply.status === 400 ? await reply.text() : `The server answered with status ${reply.status}.`);
    }
  } catch (error) {
    complain(error instanceof TypeError ? "The server cannot be reached." : error.message);
    return null;
  }
}

// With no server, tables come as they were written ahead, and pictures are drawn here.
async function giveSolved(form, block, stem) {
  const files = (await filesOf({ path: address.path, query: session.onScreen }))[block];
  if (form === "tex" && files.refusal) return complain(files.refusal);
  const figure = figureOf(results.blocks.find(({ props }) => props.id === `block-${block}`));
  const mark = form === "csv" ? "\ufeff" : ""; // it tells Excel that the text is UTF-8
  return giveFile(`${stem}.${form}`, files[form] ? new Blob([mark + files[form]]) : await pictureOf(figure, files.picture, form));
}

// Files describe the results on screen, even while the link holds a refused value.
async function download(form, block, stem) {
  if (filesOf) return giveSolved(form, block, stem).catch(() => complain("The file did not arrive. Try again, or reload the page."));
  const question = { client: `file-${Math.random().toString(36).slice(2)}`, turn: 1, path: address.path, query: session.onScreen, block };
  const note = setInterval(() => confirmDone(form === "html" ? "Solving all that the file will show…" : "Preparing the file…"), 1000);
  const reply = await post(`download/${form}`, JSON.stringify(question));
  clearInterval(note);
  if (reply) giveFile(`${stem}.${form}`, await reply.blob());
}

function embed(block) {
  const frame = document.createElement("iframe");
  const src = `${location.origin}${address.of(address.path, new URLSearchParams(session.onScreen))}#embed=${block}`;
  const attributes = { src, title: document.title, width: "100%", height: 620, style: "border: 0", loading: "lazy" };
  for (const pair of Object.entries(attributes)) frame.setAttribute(...pair);
  copyText(frame.outerHTML, "The HTML that embeds this chart");
}

function upload(route, accepted) {
  chooseFile(async (file) => {
    const reply = await post(route, file.slice(0, catalogue.largestFile + 1)); // enough to be refused
    if (reply) accepted(await reply.json());
  }, ".json");
}

const stem = () => `credit-cycles-${address.path.slice(1) || "overview"}`;

export const actions = {
  download: ({ dataset: { form, block } }) => (form === "embed" ? embed(block) : download(form, block, `${stem()}-${block}`)),
  export: () => download("html", "", stem()),
  save: () => download("json", "", "credit-cycles-scenarios"),
  load() {
    upload("scenarios", ({ path, query }) => {
      go(path, new URLSearchParams(query));
      confirmDone("The scenarios are loaded. Undo brings back what you had.");
    });
  },
  loadLesson() {
    const nodes = new URLSearchParams([...session.good].filter(([name]) => name === "n_a"));
    upload(`lesson-files?${nodes}`, (changes) => edit(Object.fromEntries(changes)));
  },
};
