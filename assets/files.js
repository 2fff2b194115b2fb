// Downloads, and loading a scenario or a lesson. See pages/server/files.py.

const Files = {
  turn: 0,

  // The server's reply, or null after showing why there is none.
  async post(route, body) {
    try {
      for (;;) {
        const reply = await fetch(Link.base + route, { method: "POST", body });
        if (reply.status === 202) await new Promise((resolve) => setTimeout(resolve, 300));
        else if (reply.ok) return reply;
        else throw new Error(reply.status === 400 ? await reply.text() : `The server answered with status ${reply.status}.`);
      }
    } catch (error) {
      Session.complain(error instanceof TypeError ? "The server cannot be reached." : error.message, Session.rejected);
      return null;
    }
  },

  // Files describe the results on screen, even while the link holds a refused value.
  ask(form, block = "") {
    const question = { client: `${Session.client}-${++Files.turn}`, turn: 1, path: Link.path, query: Session.onScreen, block };
    return Files.post(`download/${form}`, JSON.stringify(question));
  },

  give(name, content) {
    const href = URL.createObjectURL(content.slice(0, content.size, "application/octet-stream"));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },

  async download(form, block, stem) {
    if (form === "embed") return Files.embed(block);
    const note = setInterval(() => confirmDone(form === "html" ? "Solving the slider's stops for the file…" : "Preparing the file…"), 1000);
    const reply = await Files.ask(form, block);
    clearInterval(note);
    if (reply) Files.give(`${stem}.${form}`, await reply.blob());
  },

  embed(block) {
    const frame = document.createElement("iframe");
    const src = `${location.origin}${Link.address(Link.path, new URLSearchParams(Session.onScreen))}#embed=${block}`;
    const attributes = { src, title: document.title, width: "100%", height: 620, style: "border: 0", loading: "lazy" };
    for (const pair of Object.entries(attributes)) frame.setAttribute(...pair);
    copyText(frame.outerHTML, "The HTML that embeds this chart");
  },

  upload(route, accepted) {
    const input = Object.assign(document.createElement("input"), { type: "file", accept: ".json" });
    input.onchange = async () => {
      const reply = await Files.post(route, input.files[0].slice(0, 1e6)); // enough to be refused
      if (reply) accepted(await reply.json());
    };
    input.click();
  },

  get stem() {
    return `credit-cycles-${Link.path.slice(1) || "overview"}`;
  },
};

Object.assign(Actions, {
  download: ({ dataset }) => Files.download(dataset.form, dataset.block, `${Files.stem}-${dataset.block}`),
  export: () => Files.download("html", "", Files.stem),
  save: () => Files.download("json", "", "credit-cycles-scenarios"),
  load: () =>
    Files.upload("scenarios", ({ path, query }) => {
      Session.go(path, new URLSearchParams(query));
      confirmDone("The scenarios are loaded. Undo brings back what you had.");
    }),
  loadLesson() {
    const nodes = new URLSearchParams([...Session.good].filter(([name]) => name === "n_a"));
    Files.upload(`lesson-files?${nodes}`, (changes) => Session.edit(Object.fromEntries(changes)));
  },
});
