// The live server as the source of views. See pages/server/view_routes.py.
//
// The page knows only `viewOf` and `stop`, so another source, such as a folder of files that were
// solved ahead, can take this one's place by offering the same two.

// Proxies and servers refuse long addresses, so a longer link travels in the body of a POST.
const LONGEST_ADDRESS = 2000;

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// `fetchJson(url, options)` gives a reply's data. `edition` stands for the server's source code.
export function serverSource({ base, edition, fetchJson }) {
  const client = Math.random().toString(36).slice(2) + Date.now().toString(36);
  let turn = 0;
  let unfinished = false; // whether the server may still be working for this tab

  function request({ path, query }, question) {
    const [url, headers] = [`${base}view/${edition}${path}`, { "X-Question": JSON.stringify(question) }];
    if (url.length + query.length > LONGEST_ADDRESS) return fetchJson(url, { method: "POST", headers, body: query });
    return fetchJson(query ? `${url}?${query}` : url, { headers });
  }

  function release() {
    unfinished = false;
    const headers = { "X-Question": JSON.stringify({ client, turn, cancel: true }) };
    fetchJson(`${base}view/${edition}/`, { method: "POST", headers }).catch(() => {}); // unasked-for jobs lapse anyway
  }

  // Yields what is known of `link`, which is {path, query}, until that is final. Each answer has a
  // `state`:
  //
  //   framed    `frame` is what surrounds this page's blocks. It comes first, if `withFrame`.
  //   working   `task` and `share` tell the progress, and there may be a draft's `blocks`. While the
  //             page waits in line, `task` gives its place, and `pause` the seconds until it asks again.
  //   busy      `message` says why nothing can be done yet. The source will try again, and keeps its turn.
  //   done      `blocks`, `warnings`, the economy's `name` and its `automatic` values are final.
  //   refused   `message` says why, and `names` are the settings at fault.
  //   unready   With `peek`, which asks only for what needs no solve.
  //
  // Any call but a peek ends the one before it. `moved` names the settings that changed last.
  async function* viewOf(link, { withFrame = false, peek = false, moved = "" } = {}) {
    if (peek) {
      yield await request(link, { client: `${client}-peek`, turn, peek });
      return;
    }
    const question = { client, turn: ++turn, moved };
    const isWanted = () => question.turn === turn;
    const abandons = unfinished;
    unfinished = true;
    let asked = request(link, question);
    if (withFrame) {
      asked.catch(() => {}); // it is awaited below, unless the frame fails too
      const frame = await fetchJson(`${base}frame/${edition}${link.path}`);
      if (isWanted()) yield { state: "framed", frame };
    }
    for (let answer = await asked; isWanted(); answer = await asked) {
      const final = !["working", "busy"].includes(answer.state);
      // The browser's cache may have answered, and then the server has not heard of the change.
      if (final && abandons && !question.seen) release();
      if (final) unfinished = false;
      yield answer;
      if (answer.state === "busy") await sleep(1000 + 1000 * Math.random());
      if (answer.pause) await sleep(1000 * answer.pause);
      if (final || !isWanted()) return;
      question.seen = answer.seen ?? question.seen;
      asked = request(link, question);
    }
  }

  function stop() {
    turn += 1;
    release();
  }

  return { viewOf, stop };
}
