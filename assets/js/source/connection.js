// Notice that the server is out of reach, say so, and carry on when it is back.

import { address } from "../link/address.js";
import { catalogue } from "../link/catalogue.js";
import { confirmDone } from "../page/notices.js";

const ATTEMPTS = 5;
const PROXY_ERRORS = [502, 503, 504];

let pending = new AbortController(); // ends requests that hang on a dead connection
let checking = null;
let lostScript = false;

// Uneven, so that a class does not come back all at once.
const pause = () => new Promise((resolve) => setTimeout(resolve, 500 + 1000 * Math.random()));

async function isHealthy() {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), 8000);
  try {
    const reply = await fetch(`${address.base}health`, { cache: "no-store", signal: patience.signal });
    return (await reply.json()).status === "ok"; // a proxy or a Wi-Fi login page may answer instead
  } catch {
    return false;
  } finally {
    clearTimeout(timer);
  }
}

function show(lost) {
  if (lost === document.body.hasAttribute("data-offline")) return;
  document.body.toggleAttribute("data-offline", lost);
  document.getElementById("connection")?.remove();
  if (lost) {
    const textContent = "The connection to the server dropped. Trying again; your settings are kept.";
    const notice = Object.assign(document.createElement("p"), { id: "connection", textContent });
    notice.setAttribute("role", "alert");
    document.body.append(notice);
  } else if (catalogue) confirmDone("The connection is back.");
}

async function waitForServer() {
  let dropped = false;
  while (!(await isHealthy())) {
    dropped = true;
    show(true);
    pending.abort();
    pending = new AbortController();
    await pause();
  }
  // Dash never asks twice for a script or for its layout, and the link holds the whole state.
  // A script that is lost for no known reason gets one more try.
  const untried = performance.getEntriesByType("navigation")[0]?.type !== "reload";
  if (dropped ? lostScript || !catalogue : lostScript && untried) location.reload();
  show(false);
  [lostScript, checking] = [false, null];
}

// Resolves once the server answers. Callers share one series of attempts.
export function reached() {
  checking ??= waitForServer();
  return checking;
}

// For requests that can be repeated. One that fails waits for the server, and is sent again.
export async function fetchJson(url, options) {
  for (let attempt = 1; ; attempt++) {
    try {
      const reply = await fetch(url, { ...options, signal: pending.signal });
      if (PROXY_ERRORS.includes(reply.status)) throw new Error(`The proxy answered with status ${reply.status}.`);
      return await reply.json();
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
      await reached();
      if (attempt > 1) await pause();
    }
  }
}

export function watchConnection() {
  const check = () => document.hidden || reached();
  setInterval(check, 5000);
  for (const name of ["online", "offline", "visibilitychange"]) addEventListener(name, check);
  addEventListener("error", ({ target }) => {
    if (!(target instanceof HTMLScriptElement)) return;
    lostScript = true;
    reached();
  }, true);
}
