// Where this page's views come from.

import { address } from "../link/address.js";
import { fetchJson } from "./connection.js";
import { serverSource } from "./server.js";

const { edition } = document.documentElement.dataset;

export const { viewOf, stop } = serverSource({ base: address.base, edition, fetchJson });
