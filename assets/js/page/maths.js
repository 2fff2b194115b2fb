// Dash has no components for MathML, so a formula arrives as an attribute and is put in here.
// components/drawing/maths.py has written that markup, and kept all but maths out of it.

const drawn = new WeakMap();

function typeset() {
  for (const holder of document.querySelectorAll("[data-mathml]")) {
    const { mathml } = holder.dataset;
    if (drawn.get(holder) === mathml) continue;
    drawn.set(holder, mathml);
    holder.innerHTML = mathml;
  }
}

export function install() {
  new MutationObserver(typeset).observe(document.documentElement, { subtree: true, childList: true, attributeFilter: ["data-mathml"] });
}
