// Make an element of the page. `properties` are its own, such as `href` or `onclick`.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
