// What the reader has chosen. It lives in the page's address, so a link shows the same.

import { keyId } from "./records.js";

const KEY = "key.";
const OVERLAID = /^with(\d)\.(.*)$/s;
export const MOST_OVERLAID = 5;

export const selection = new URLSearchParams(location.search);
let listener = () => {};

export const onChange = callback => (listener = callback);
export const numberOf = name => (selection.has(name) ? Number(selection.get(name)) : null);
export const hasKey = () => [...selection.keys()].some(name => name.startsWith(KEY));
export const hasKeyField = name => selection.has(KEY + name);
export const isZoomed = () => selection.has("from") || selection.has("to");
export const windowCount = () => selection.get("windows") ?? (innerWidth < 600 ? "30" : "60");
export const order = () => selection.get("sort") ?? "change";

/** The selection with the page's defaults, as the server takes it. */
export function query() {
  const wanted = new URLSearchParams(selection);
  wanted.set("sort", order());
  if (isZoomed()) ["windows", "last"].forEach(name => wanted.delete(name));
  else if (!wanted.has("last")) wanted.set("windows", windowCount());
  return wanted;
}

export function showInAddress() {
  if (location.search !== `?${selection}`) history.replaceState(null, "", `?${selection}`);
}

/** Sets parameters, or removes those that are empty. */
export function change(parameters) {
  for (const [name, value] of Object.entries(parameters)) {
    if (value === "") selection.delete(name);
    else selection.set(name, value);
  }
  showInAddress();
  listener();
}

function remove(test) {
  [...selection.keys()].filter(test).forEach(name => selection.delete(name));
}

function putKey(prefix, key) {
  for (const [name, text] of Object.entries(key)) selection.set(prefix + name, text ?? "");
}

export function setKey(key) {
  remove(name => name.startsWith(KEY));
  putKey(KEY, key);
}

/** The keys that are laid over the selected one. */
export function overlaid() {
  const parts = [...selection].map(([name, text]) => [OVERLAID.exec(name), text]).filter(([match]) => match);
  return d3
    .groups(parts, ([match]) => match[1])
    .map(([, ofKey]) => Object.fromEntries(ofKey.map(([match, text]) => [match[2], text || null])));
}

export function setOverlaid(keys) {
  remove(name => OVERLAID.test(name));
  keys.slice(-MOST_OVERLAID).forEach((key, i) => putKey(`with${i + 1}.`, key));
}

export function toggleOverlaid(key) {
  const others = overlaid().filter(each => keyId(each) !== keyId(key));
  setOverlaid(others.length < overlaid().length ? others : [...others, key]);
  change({});
}

/** A click chooses a key; with Shift it lays the key over the chosen one. */
export function pickKey(key, event) {
  if (event.shiftKey) return toggleOverlaid(key);
  setKey(key);
  change({});
}

export function zoomTo([from, to]) {
  change({ from: Math.floor(from), to: Math.max(Math.ceil(to), Math.floor(from) + 1), at: "" });
}
