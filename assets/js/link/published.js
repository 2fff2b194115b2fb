// The index of a published dashboard, which boot.js has read; or null where there is a server.

export const published = globalThis.published ?? null;
