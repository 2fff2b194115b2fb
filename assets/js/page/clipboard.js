// Copy text of any length. Browsers offer `navigator.clipboard` only over https or on this machine.

import { element } from "./dom.js";
import { confirmDone } from "./notices.js";

// Shows the text, selected, so that it can be copied by hand.
function offer(text, what) {
  const box = element("textarea", { value: text, readOnly: true, rows: 5 });
  const label = element("label", {}, `${what} is selected below. Copy it from there.`, box);
  const close = element("button", { onclick: () => dialog.close() }, "Close");
  const dialog = element("dialog", { id: "copying", onclose: () => dialog.remove() }, label, close);
  dialog.setAttribute("aria-label", what);
  document.body.append(dialog);
  dialog.showModal();
  box.focus();
  box.setSelectionRange(0, text.length);
  return dialog;
}

export async function copyText(text, what) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // The older way copies the selection, and works over http too.
    const dialog = offer(text, what);
    if (!document.execCommand("copy")) return;
    dialog.close();
  }
  confirmDone(`${what} is copied.`);
}
