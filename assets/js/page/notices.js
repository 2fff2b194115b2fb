// The lines above the results: progress, a complaint, and a confirmation that fades.

let fading;

export function report(state, task = "", share = 0) {
  document.body.dataset.state = state;
  document.getElementById("task").textContent = task;
  document.getElementById("progress").value = share;
}

export function complain(message) {
  document.getElementById("message").textContent = message;
}

export function confirmDone(text) {
  const note = document.getElementById("done");
  note.textContent = text;
  clearTimeout(fading);
  fading = setTimeout(() => (note.textContent = ""), 3000);
}

export function dim(stale) {
  document.body.toggleAttribute("data-stale", stale);
}
