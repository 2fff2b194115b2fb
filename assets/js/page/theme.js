// Light or dark. The choice is remembered, where the browser allows that.

const KEY = "credit-cycles-theme";
const root = document.documentElement;

export const actions = {
  theme() {
    const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
    try {
      localStorage.setItem(KEY, root.dataset.theme);
    } catch {
      // Storage is blocked, so the choice lasts until the page is reloaded.
    }
  },
};

export function install() {
  try {
    const theme = localStorage.getItem(KEY);
    if (theme) root.dataset.theme = theme;
  } catch {
    // Storage is blocked, so the system's theme applies.
  }
}
