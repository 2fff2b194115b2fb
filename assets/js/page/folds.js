// Whatever opens and closes: folds, menus, and the panel on a phone.

export function openAround(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

export function closeFold(fold) {
  fold.open = false;
  fold.querySelector("summary").focus();
}

export function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (menu === except) continue;
    if (menu.contains(document.activeElement)) closeFold(menu);
    else menu.open = false;
  }
}

// Without `force`, it is toggled.
export function openPanel(force) {
  const open = document.body.classList.toggle("panel-open", force);
  for (const button of document.querySelectorAll('[data-action="panel"]')) {
    button.setAttribute("aria-expanded", open);
    button.textContent = open ? "Less" : "More";
  }
}

export const actions = {
  panel: () => openPanel(),
  skip: () => document.getElementById("main").focus(),
  unfold: (button) => button.closest(".block").toggleAttribute("data-unfolded", true),

  open({ dataset }) {
    const fold = document.getElementById(dataset.target);
    if (!fold) return;
    openAround(fold);
    fold.querySelector("summary").focus({ preventScroll: true });
    fold.scrollIntoView({ block: "start" });
  },

  // Lead from a symbol to its control.
  control({ dataset }) {
    const control = document.querySelector(`.control[data-name="${dataset.name}"]`);
    openAround(control);
    if (control.closest("#panel")) openPanel(true);
    control.scrollIntoView({ block: "center" });
    control.querySelector("[role=slider]").focus({ focusVisible: true });
  },
};

export function install() {
  document.addEventListener("click", ({ target }) => {
    const chosen = target.closest(".menu > div > button, .menu a[data-page]");
    closeMenus(chosen ? null : target.closest(".menu"));
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());
}
