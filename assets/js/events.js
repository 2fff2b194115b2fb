// How the session tells the rest of the page what has happened, without knowing who listens.
//
//   link      The link has changed, and its view has been asked for.
//   framing   Another page's frame is about to be drawn. It comes with the frame.
//   heard     An answer has changed what the page shows.
//   answered  The final view of the link has arrived.
//   painted   The last block of a view has been drawn.

const listeners = new Map();

export function on(name, listener) {
  listeners.set(name, [...(listeners.get(name) ?? []), listener]);
}

export function emit(name, detail) {
  for (const listener of listeners.get(name) ?? []) listener(detail);
}
