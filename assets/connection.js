// Notice that the server is out of reach, say so, and carry on when it is back.

const Connection = {
  plainFetch: window.fetch.bind(window),
  pending: new AbortController(), // ends requests that hang on a dead connection
  checking: null,
  mustReload: false,

  async healthy() {
    try {
      const reply = await Connection.plainFetch(`${Link.base}health`, { cache: "no-store", signal: AbortSignal.timeout(8000) });
      return (await reply.json()).status === "ok"; // a proxy or a Wi-Fi login page may answer instead
    } catch {
      return false;
    }
  },

  // Resolves once the server answers. Callers share one series of attempts.
  reached() {
    Connection.checking ??= (async () => {
      let dropped = false;
      while (!(await Connection.healthy())) {
        dropped = true;
        Connection.show(true);
        Connection.pending.abort();
        Connection.pending = new AbortController();
        await Connection.pause();
      }
      // The link holds the whole state. A script that is lost for no known reason gets one more try.
      const untried = performance.getEntriesByType("navigation")[0]?.type !== "reload";
      if (Connection.mustReload && (dropped || untried)) location.reload();
      if (dropped) Connection.show(false);
      Connection.mustReload = false;
      Connection.checking = null;
    })();
    return Connection.checking;
  },

  // Uneven, so that a class does not come back all at once.
  pause: () => new Promise((resolve) => setTimeout(resolve, 500 + 1000 * Math.random())),

  // Questions and Dash's requests can all be repeated. One that fails waits for the server, and is sent again.
  async persist(url, options) {
    for (let attempt = 1; ; attempt++) {
      try {
        const reply = await Connection.plainFetch(url, { ...options, signal: Connection.pending.signal });
        if ([502, 503, 504].includes(reply.status)) throw new Error(`The proxy answered with status ${reply.status}.`);
        await reply.clone().arrayBuffer(); // the connection can also drop in the middle of a reply
        return reply;
      } catch (error) {
        if (attempt === 5) throw error;
        await Connection.reached();
        if (attempt > 1) await Connection.pause();
      }
    }
  },

  show(lost) {
    if (lost === document.body.hasAttribute("data-offline")) return;
    document.body.toggleAttribute("data-offline", lost);
    document.getElementById("connection")?.remove();
    if (lost) {
      const textContent = "The connection to the server dropped. Trying again; your settings are kept.";
      const notice = Object.assign(document.createElement("p"), { id: "connection", textContent });
      notice.setAttribute("role", "alert");
      document.body.append(notice);
    } else if (document.getElementById("done")) confirmDone("The connection is back.");
  },

  check: () => document.hidden || Connection.reached(),
};

window.fetch = (url, options) => (String(url).startsWith(`${Link.base}_dash-`) ? Connection.persist(url, options) : Connection.plainFetch(url, options));

// Dash loads the charts' scripts late, and never asks twice for one.
addEventListener("error", ({ target }) => {
  if (!(target instanceof HTMLScriptElement)) return;
  Connection.mustReload = true;
  Connection.reached();
}, true);

setInterval(Connection.check, 5000);
for (const name of ["online", "offline", "visibilitychange"]) addEventListener(name, Connection.check);
