// Start a published dashboard, which has no server. See pages/server/publishing.
//
// All that it needs comes in packs of compressed JSON, which scripts put into `window.packs`. Those
// are either files beside the page or a part of it. So no host has to compress anything.
// This is a classic script, since the modules are in a pack themselves.

(async () => {
  const { root, page, code, index } = document.documentElement.dataset;
  const base = page ? location.pathname : new URL(root, location.href).pathname;
  const fetchFile = window.fetch.bind(window);
  const add = (tag, properties) => document.head.appendChild(Object.assign(document.createElement(tag), properties));
  const addressOf = (source) => URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const run = (properties) => new Promise((onload, onerror) => add("script", { async: false, onload, onerror, ...properties }));

  const loading = new Map();

  async function unpack(url) {
    const { body } = await fetchFile(url);
    return new Response(body.pipeThrough(new DecompressionStream("deflate"))).json();
  }

  // A script that did not arrive is asked for again the next time.
  async function read(address) {
    const [name, place] = address.split("/");
    if (!window.packs[name] && !loading.has(name)) loading.set(name, run({ src: `${base}packs/${name}.js`, async: true }).catch(() => {}));
    await loading.get(name);
    loading.delete(name);
    if (!window.packs[name]) throw new Error("A file of this site is missing. Reload the page.");
    return unpack(`data:;base64,${window.packs[name][place]}`);
  }

  // The code is most of a first visit. A site has a smaller copy of it, which not every host gives.
  const readCode = () => (page ? read(code) : unpack(`${base}packs/${code.split("/")[0]}.bin`).catch(() => read(code)));

  try {
    if (!window.DecompressionStream) throw new Error("It needs Safari 16.4, Chrome 109 or Firefox 121, or a later version.");
    if (!page && location.protocol === "file:") throw new Error("This folder must be on a web host. To try it, run “python3 -m http.server” in it.");
    const [{ libraries, styles, modules }, site] = await Promise.all([readCode(), read(index)]);
    window.published = { ...site, base, page, read };
    add("style", { textContent: styles });
    add("script", { id: "_dash-config", type: "application/json", textContent: JSON.stringify(site.config) });
    const imports = Object.fromEntries(Object.entries(modules).map(([path, source]) => [path, addressOf(source)]));
    add("script", { type: "importmap", textContent: JSON.stringify({ imports }) });

    // Dash asks a server for its layout and its callbacks, and for nothing else.
    window.fetch = (url, options) => {
      const known = site.dash[String(url).slice(1)];
      return known ? Promise.resolve(new Response(JSON.stringify(known), { headers: { "Content-Type": "application/json" } })) : fetchFile(url, options);
    };
    await Promise.all(libraries.map((source) => run({ src: addressOf(source) })));
    await run({ type: "module", src: imports["js/main.js"] });
    new window.DashRenderer();
  } catch (error) {
    document.querySelector("#react-entry-point p").textContent = `The dashboard could not start. ${error.message ?? "Reload the page."}`;
  }
})();
