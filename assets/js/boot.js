// Start a published dashboard, which has no server. See pages/server/publishing.
//
// All that it needs comes in packs of gzipped JSON, which are either files beside the page or
// elements within it. So no host has to compress anything, or know any type of file but HTML.
// This is a classic script, since the modules are in a pack themselves.

(async () => {
  const { root, page, code, index } = document.documentElement.dataset;
  const base = page ? location.pathname : new URL(root, location.href).pathname;
  const fetchFile = window.fetch.bind(window);
  const add = (tag, properties) => document.head.appendChild(Object.assign(document.createElement(tag), properties));
  const addressOf = (source) => URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const run = (properties) => new Promise((onload, onerror) => add("script", { async: false, onload, onerror, ...properties }));

  async function read(name) {
    const within = document.getElementById(`pack-${name}`);
    const reply = await fetchFile(within ? `data:;base64,${within.textContent}` : `${base}packs/${name}.pack`);
    if (!reply.ok) throw new Error(`A file of this site is missing (status ${reply.status}). Reload the page.`);
    return new Response(reply.body.pipeThrough(new DecompressionStream("gzip"))).json();
  }

  try {
    if (!window.DecompressionStream) throw new Error("It needs Safari 16.4, Chrome 108 or Firefox 121, or a later version.");
    if (!page && location.protocol === "file:") throw new Error("This folder must be on a web host. To try it, run “python3 -m http.server” in it.");
    const [{ libraries, styles, modules }, site] = await Promise.all([read(code), read(index)]);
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
