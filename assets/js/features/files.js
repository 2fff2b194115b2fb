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
import { pictureOf, PICTURES } from "./pictures.js";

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

// The server's reply about the results on screen, even while the link holds a refused value.
async function ask(form, block) {
  const question = { client: `file-${Math.random().toString(36).slice(2)}`, turn: 1, path: address.path, query: session.onScreen, block };
  const note = setInterval(() => confirmDone(form === "html" ? "Solving all that the file will show…" : "Preparing the file…"), 1000);
  return post(`download/${form}`, JSON.stringify(question)).finally(() => clearInterval(note));
}

// With no server, each exhibit's files were written ahead. Nothing comes back after a refusal.
async function fileOf(form, block) {
  const figure = figureOf(results.blocks.find(({ props }) => props.id === `block-${block}`));
  const ahead = filesOf && (await filesOf({ path: address.path, query: session.onScreen }))[block];
  if (form in PICTURES) {
    const words = ahead ? ahead.slide : await (await ask("slide", block))?.json();
    return words && pictureOf(figure, words, form);
  }
  if (!ahead) return (await ask(form, block))?.blob();
  if (!ahead[form]) return void complain(ahead.refusal);
  return new Blob([form === "csv" ? "\ufeff" : "", ahead[form]]); // the mark tells Excel that it is UTF-8
}

async function download(form, block, stem) {
  const file = await fileOf(form, block).catch(() => void complain("The file did not arrive. Try again, or reload the page."));
  if (file) giveFile(`${stem}.${form}`, file);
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
