// Take a file from the user's machine, or give one to it.

import { element } from "../page/dom.js";

export function chooseFile(chosen, accept = "") {
  const input = element("input", { type: "file", accept });
  input.onchange = () => input.files.length && chosen(input.files[0]);
  input.click();
}

export async function asBase64(blob) {
  const url = await new Promise((resolve, onerror) => {
    Object.assign(new FileReader(), { onload: ({ target }) => resolve(target.result), onerror }).readAsDataURL(blob);
  });
  return url.includes(",") ? url.slice(url.lastIndexOf(",") + 1) : "";
}

export function giveFile(name, content) {
  const href = URL.createObjectURL(content.slice(0, content.size, "application/octet-stream"));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
