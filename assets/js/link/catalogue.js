// Every default, slider stop and limit. components/controls/catalogue.py states them, and the
// scripts only look them up.

export let catalogue = null;

export function adoptCatalogue(data) {
  catalogue = data;
}
