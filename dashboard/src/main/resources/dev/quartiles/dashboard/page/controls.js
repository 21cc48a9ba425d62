// The lists, switches and buttons that change the selection.

import { keyId, levelLabel, percentsOf, setText } from "./records.js";
import {
  change, hasKeyField, isZoomed, order, overlaid, selection, setKey, setOverlaid, toggleOverlaid, windowCount, zoomTo,
} from "./selection.js";
import { hideTooltip } from "./tooltip.js";
import { duration, percentName } from "./words.js";

const HOUR = 3600000;
const SPANS = [HOUR / 4, HOUR, 6 * HOUR, 24 * HOUR, 168 * HOUR];
const ALL_WINDOWS = "10000";
const ORDERS = {
  change: "By change", peak: "By peak change", name: "By name", median: "By median", count: "By count", outliers: "By outliers",
};

const select = d3.select;

/** Fills a list, and returns how many options it has. */
function offer(id, choices, chosen, label = choice => choice) {
  const options = select(`#${id}`)
    .selectAll("option")
    .data(d3.union(choices, [chosen]), choice => choice)
    .join(enter => enter.append("option").text(label).property("value", choice => choice));
  // Setting it again would close the list under the reader's hand.
  if (select(`#${id}`).property("value") !== chosen) select(`#${id}`).property("value", chosen);
  return options.size();
}

const fieldsOf = (view, level) => view.levels?.find(fields => fields.join() === level) ?? (level ? [level] : []);

/** The key stays, for the way back from its total, unless it lacks a field of the new level. */
function chooseLevel(view, level) {
  const { key, rolled_up: before } = view.selected;
  const needed = [...Object.keys(key), ...before].filter(name => !fieldsOf(view, level).includes(name));
  if (!needed.every(hasKeyField)) setKey({});
  setOverlaid([]);
  select("#search").property("value", "");
  return { rolled_up: level, search: "" };
}

/** A choice of range is a parameter with its value, as in the address. */
function offerRanges() {
  const chosen = isZoomed() ? "zoomed" : selection.has("last") ? `last=${selection.get("last")}` : `windows=${windowCount()}`;
  const ranges = ["windows=30", "windows=60", ...SPANS.map(span => `last=${span}`), `windows=${ALL_WINDOWS}`];
  offer("range", ranges, chosen, choice => {
    const [name, amount] = choice.split("=");
    if (name === "last") return `Last ${duration(amount)}`;
    return name === "zoomed" ? "Zoomed" : amount === ALL_WINDOWS ? "All that is kept" : `Last ${amount} windows`;
  });
}

function chooseRange(choice) {
  const [name, amount] = choice.split("=");
  return amount ? { from: "", to: "", at: "", last: "", windows: "", [name]: amount } : {};
}

export function drawControls(view) {
  const { key, field, method, window: size = "", rolled_up: level = [] } = view.selected;
  offer("field", view.fields, field);
  offer("method", view.methods, method);
  const levels = (view.levels ?? []).map(fields => fields.join());
  select("#level-control").property("hidden", offer("level", levels, level.join(), each => levelLabel(fieldsOf(view, each))) < 2);
  select("#size-control").property("hidden", offer("size", view.sizes ?? [], size) < 2);
  offerRanges();
  const results = [...view.by_key, ...view.history.slice(-1)];
  const orders = Object.keys(ORDERS).filter(name => name !== "outliers" || results.some(result => "outliers_high" in result));
  const own = percentsOf(results, Infinity).filter(percent => ![25, 50, 75, 100].includes(Number(percent)));
  const percents = d3.sort([...own, "25", "75", "100"], Number).map(percent => `p${percent}`);
  offer("sort", [...orders, ...percents], order(), name => ORDERS[name] ?? `By ${percentName(name.slice(1))}`);
  select("#tails-control").property("hidden", !view.history.some(result => result.percentiles));
  select("#search").attr("placeholder", `Search ${Object.keys(key).join(", ") || "keys"}`);
  select("#unpin").property("hidden", !selection.has("at") && !isZoomed());
  const kept = overlaid().some(each => keyId(each) === keyId(key));
  setText(select("#overlay").property("hidden", !Object.keys(key).length), kept ? "Stop comparing" : "Keep to compare");
}

/** `current` gives the view that is on the screen. */
export function listenToControls(current) {
  const bind = (id, property, start, parameters) =>
    select(id).property(property, start).on("input", event => change(parameters(event.target[property])));
  bind("#field", "value", "", field => ({ field }));
  bind("#method", "value", "", method => ({ method }));
  bind("#level", "value", "", level => chooseLevel(current(), level));
  bind("#size", "value", "", size => ({ window: size, at: "" }));
  bind("#range", "value", "", chooseRange);
  bind("#sort", "value", "", sort => ({ sort }));
  bind("#search", "value", selection.get("search") ?? "", search => ({ search }));
  bind("#log", "checked", selection.get("scale") === "log", on => ({ scale: on ? "log" : "" }));
  bind("#tails", "checked", selection.get("percentiles") !== "off", on => ({ percentiles: on ? "" : "off" }));
  bind("#digits", "checked", selection.get("digits") === "all", on => ({ digits: on ? "all" : "" }));
  // Each button moves the two ends of the range by shares of its length, within what is kept.
  const moves = { earlier: [-0.5, -0.5], later: [0.5, 0.5], "zoom-in": [0.25, -0.25], "zoom-out": [-0.5, 0.5] };
  for (const [id, shares] of Object.entries(moves)) {
    select(`#${id}`).on("click", () => {
      const [from, to] = current().range.map(Number);
      const [oldest, newest] = (current().kept ?? [from, to]).map(Number);
      const length = Math.min(newest - oldest, (to - from) * (1 + shares[1] - shares[0]));
      const start = Math.max(oldest, Math.min(newest - length, from + shares[0] * (to - from)));
      zoomTo([start, start + length]);
    });
  }
  select("#overlay").on("click", () => toggleOverlaid(current().selected.key));
  select("#unpin").on("click", () => {
    select("#history").node().focus({ preventScroll: true });
    change({ at: "", from: "", to: "" });
  });
  addEventListener("keydown", event => {
    if (event.key === "Escape") hideTooltip();
    if (event.key === "/" && !event.target.matches("#search") && !event.ctrlKey && !event.metaKey) {
      select("#search").node().focus();
      event.preventDefault();
    }
  });
}
