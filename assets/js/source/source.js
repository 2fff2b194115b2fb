// Where this page's views come from: a server, or files that were solved ahead.

import { address } from "../link/address.js";
import { published } from "../link/published.js";
import { fetchJson } from "./connection.js";
import { packSource } from "./packs.js";
import { serverSource } from "./server.js";

const { edition } = document.documentElement.dataset;

// Only files that were solved ahead have the last two.
export const { viewOf, stop, prepare, filesOf } = published ? packSource(published) : serverSource({ base: address.base, edition, fetchJson });
