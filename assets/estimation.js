// The estimation page: a file of moments (components/controls/moment_upload.py), and runs that are left behind.

Actions.moments = () => {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = () => {
    const [file] = input.files;
    if (!file) return;
    const send = (content) => {
      const data = { name: file.name, content, definitions: Link.value("target_moments") };
      dash_clientside.set_props("moments-file", { data });
    };
    const reader = new FileReader();
    reader.onloadend = () => send((reader.result ?? "").split(",")[1] ?? "");
    // One byte over the limit is enough for the server to refuse it.
    reader.readAsDataURL(file.slice(0, Number(document.getElementById("own-moments").dataset.limit) + 1));
  };
  input.click();
};

// Make way for the result.
document.addEventListener("click", ({ target }) => {
  if (!target.matches("#own-moments [data-set]")) return;
  const fold = target.closest("#own-moments");
  fold.open = false;
  fold.querySelector("summary").focus();
});

// Whoever leaves an unfinished run, by another page or another setting, must press Start again.
const Estimation = { last: {} };

addEventListener("link-changed", () => {
  const { last } = Estimation;
  const now = { path: Link.path, query: String(Link.entries), started: Link.entries.get("started") };
  Estimation.last = now;
  const moved = now.path !== last.path || now.query !== last.query;
  const unfinished = last.path === "/estimation" && !document.querySelector("#block-estimates.table:not([data-stale])");
  if (now.started && now.started === last.started && moved && unfinished) {
    Session.go(now.path, Link.changed(Link.entries, { started: null }), false);
  }
});
