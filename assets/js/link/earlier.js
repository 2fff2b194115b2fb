// Look up what a link of an earlier version stands for, on a published site. The table comes from
// pages/server/publishing/earlier_links.py. A live server names the new link in the page instead.

// The new link, or "" if it needs none.
export function lookedUp({ decisive, links }, path, entries) {
  const place = [path, ...decisive.map((name) => entries.get(name) ?? "")];
  while (place.length && !Object.hasOwn(links, place.join())) place.pop();
  if (!place.length) return "";
  const { link, changed } = links[place.join()];
  const { pathname, searchParams, hash } = new URL(link, "file:///");
  return `${pathname}?${new URLSearchParams({ ...Object.fromEntries([...searchParams, ...entries]), ...changed })}${hash}`;
}
