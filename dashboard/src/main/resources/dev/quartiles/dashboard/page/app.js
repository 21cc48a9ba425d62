// Keeps the selection in the page's address, asks the server for it once a second, and draws it.

import { drawRows } from "./compare.js";
import { drawHistory } from "./history.js";
import { drawNotices } from "./notices.js";
import {
  figuresOf, grouped, isEarly, isTotal, keyId, keyLabel, levelLabel, listFigures, millis, parseExact,
  setText, timeParts, timingLabel, zonedWindowLabel,
} from "./records.js";
import { tabulateKeys, tabulateWindows } from "./table.js";
import { hideTooltip } from "./tooltip.js";

const REFRESH_MILLIS = 1000;
const TIMEOUT_MILLIS = 10000;
const KEY_PREFIX = "key.";

const select = d3.select;
const selection = new URLSearchParams(location.search);
let view = null;
let drawnFrom = null; // the selection and the reply that are on the screen
let request = null;
let timer = null;

const windowCount = () => selection.get("windows") ?? (innerWidth < 600 ? "30" : "60");
const keyParameters = () => [...selection.keys()].filter(name => name.startsWith(KEY_PREFIX));

async function refresh() {
  clearTimeout(timer);
  request?.abort();
  const mine = (request = new AbortController());
  const deadline = setTimeout(() => mine.abort(), TIMEOUT_MILLIS);
  const query = new URLSearchParams(selection);
  query.set("windows", windowCount());
  let text = null;
  let failure = null;
  try {
    const reply = await fetch(`api/results?${query}`, { signal: mine.signal });
    text = await reply.text();
    if (!reply.ok) failure = reply.status === 400 ? text.trim() : `The dashboard answers with status ${reply.status}.`;
  } catch {
    failure = "No answer from the dashboard's server.";
  }
  clearTimeout(deadline);
  if (mine !== request) return;
  if (!document.hidden) timer = setTimeout(refresh, REFRESH_MILLIS);
  if (!failure && drawnFrom !== query + text) {
    drawnFrom = query + text;
    view = parseExact(text);
    keepChoice();
    draw();
  }
  drawNotices(view, failure);
}

/** Holds on to the series that the server chose, so that new keys do not take its place. */
function keepChoice() {
  if (view.state === "loading" || !view.history.length) return;
  const { key, field, method, rolled_up: level = [] } = view.selected;
  if (level.length) selection.set("rolled_up", level.join(","));
  if (!keyParameters().length) setKey(key);
  selection.set("field", field);
  selection.set("method", method);
  showInAddress();
}

function setKey(key) {
  keyParameters().forEach(name => selection.delete(name));
  for (const [name, text] of Object.entries(key)) selection.set(KEY_PREFIX + name, text ?? "");
}

function showInAddress() {
  if (location.search !== `?${selection}`) history.replaceState(null, "", `?${selection}`);
}

/** Sets parameters, or removes those that are empty. */
function change(parameters) {
  for (const [name, value] of Object.entries(parameters)) {
    if (value === "") selection.delete(name);
    else selection.set(name, value);
  }
  showInAddress();
  refresh();
}

function draw() {
  select("#waiting").property("hidden", Boolean(view.selected) || view.state !== "live");
  select("#results").property("hidden", !view.selected);
  if (!view.selected) return hideTooltip();

  const timed = view.history.filter(result => result.window_end);
  const focus = view.by_method.find(result => result.method === view.selected.method);
  const log = selection.get("scale") === "log";
  select("#results")
    .classed("whole-input", view.history.length > 0 && !timed.length)
    .classed("no-keys", view.history.length > 0 && view.keys_matching <= 1 && !Object.keys(view.selected.key).length);
  drawControls();
  drawSummary(focus);
  select("#over-time").property("hidden", !timed.length);
  if (timed.length) {
    const onPick = result => change({ at: pinned() === millis(result.window_end) ? "" : millis(result.window_end) });
    drawHistory(timed, { focus, log, tails: selection.get("percentiles") !== "off", onPick });
  }
  drawKeys(log);
  drawMethods(focus, log);
  select("#table-card").property("hidden", !view.history.length);
  setText(select("#table-note"), timed.length ? tableNote(timed) : "");
  if (timed.length) tabulateWindows(timed, focus);
  else tabulateKeys(view.by_key, focus);
}

const pinned = () => (selection.has("at") ? Number(selection.get("at")) : null);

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

const fieldsOf = level => view.levels?.find(fields => fields.join() === level) ?? (level ? [level] : []);

/** The key stays, for the way back from its total, unless it lacks a field of the new level. */
function chooseLevel(level) {
  const { key, rolled_up: before } = view.selected;
  const needed = [...Object.keys(key), ...before].filter(name => !fieldsOf(level).includes(name));
  if (!needed.every(name => selection.has(KEY_PREFIX + name))) setKey({});
  select("#search").property("value", "");
  return { rolled_up: level, search: "" };
}

function drawControls() {
  const { field, method, window: size = "", rolled_up: level = [] } = view.selected;
  offer("field", view.fields, field);
  offer("method", view.methods, method);
  const levels = (view.levels ?? []).map(fields => fields.join());
  select("#level-control").property("hidden", offer("level", levels, level.join(), each => levelLabel(fieldsOf(each))) < 2);
  select("#size-control").property("hidden", offer("size", view.sizes ?? [], size) < 2);
  select("#tails-control").property("hidden", !view.history.some(result => result.percentiles));
  select("#search").attr("placeholder", `Search ${Object.keys(view.selected.key).join(", ") || "keys"}`);
  select("#unpin").property("hidden", pinned() === null);
}

function drawSummary(focus) {
  const { key, field, method } = view.selected;
  const title = view.history.length || Object.keys(key).length ? keyLabel(view.selected) : "Nothing selected";
  document.title = `${title} · Quartiles`;
  setText(select("#title").classed("total", isTotal(view.selected)), title);
  const about = focus ? `${zonedWindowLabel(focus)} · ${timingLabel(focus)}` : "no result for this selection";
  setText(select("#subtitle"), `${field} · ${method} · ${about}`);
  const { main, percentiles } = figuresOf(focus ? [focus] : []);
  const list = select("#figures").classed("early", Boolean(focus) && isEarly(focus));
  listFigures(list, focus ? [...main, ...percentiles] : [], focus);
}

function drawKeys(log) {
  const results = view.by_key;
  const newest = d3.max(results, result => (isEarly(result) ? null : millis(result.window_end)));
  const isBehind = result => millis(result.window_end) < newest;
  drawRows(select("#keys"), results, {
    id: result => keyId(result.key),
    name: keyLabel,
    columns: [{ name: "Median", text: result => (isBehind(result) ? "earlier · " : "") + result.median }],
    log,
    isSelected: result => keyId(result.key) === keyId(view.selected.key),
    isBehind,
    onPick: result => {
      setKey(result.key);
      change({});
    },
  });
  d3.selectAll("#keys button .name").classed("total", isTotal(view.selected));
  const when = pinned() !== null ? "Chosen window" : results.some(r => r.window_end) ? "Latest window" : "Whole input";
  setText(select("#keys-note"), results.length ? `${when}, with medians` : "");
  const more = `${results.length} of ${grouped(view.keys_matching)} keys. Search to find the others.`;
  setText(select("#keys-more"), !results.length ? "No key matches." : view.keys_matching > results.length ? more : "");
}

function drawMethods(focus, log) {
  const results = view.by_method.length > 1 ? view.by_method : [];
  select("#methods-card").property("hidden", !results.length);
  const columns = [["Q1", "q1"], ["Median", "median"], ["Q3", "q3"]].map(([name, member]) => ({
    name,
    text: result => result[member],
    differs: result => result[member] !== focus[member],
  }));
  drawRows(select("#methods"), results, {
    id: result => result.method,
    name: result => result.method,
    columns,
    log,
    isSelected: result => result === focus,
    isBehind: false,
    onPick: result => change({ method: result.method }),
  });
  const differ = results.some(result => columns.some(column => column.differs(result)));
  setText(select("#methods-note"), differ ? `Bold where they differ from ${focus.method}` : "All agree on this window");
}

function tableNote(results) {
  const { limit, dropped_results: dropped } = view.caps.windows;
  const capped = dropped > 0 && view.windows_kept === limit ? " (the cap)" : "";
  const zones = [...new Set(results.map(result => timeParts(result.window_end).zone))].join(" and ");
  return `${grouped(results.length)} of ${grouped(view.windows_kept)} windows kept${capped} · ${zones}`;
}

function listen() {
  const bind = (id, property, start, parameters) =>
    select(id).property(property, start).on("input", event => change(parameters(event.target[property])));
  bind("#field", "value", "", field => ({ field }));
  bind("#method", "value", "", method => ({ method }));
  bind("#level", "value", "", chooseLevel);
  bind("#size", "value", "", size => ({ window: size, at: "" }));
  bind("#windows", "value", windowCount(), windows => ({ windows }));
  bind("#sort", "value", selection.get("sort") ?? "name", sort => ({ sort }));
  bind("#search", "value", selection.get("search") ?? "", search => ({ search }));
  bind("#log", "checked", selection.get("scale") === "log", on => ({ scale: on ? "log" : "" }));
  bind("#tails", "checked", selection.get("percentiles") !== "off", on => ({ percentiles: on ? "" : "off" }));
  select("#unpin").on("click", () => {
    select("#history").node().focus({ preventScroll: true });
    change({ at: "" });
  });
  addEventListener("keydown", event => {
    if (event.key === "Escape") hideTooltip();
    if (event.key === "/" && !event.target.matches("#search") && !event.ctrlKey && !event.metaKey) {
      select("#search").node().focus();
      event.preventDefault();
    }
  });
  addEventListener("resize", () => view && draw());
  document.addEventListener("visibilitychange", refresh);
}

listen();
refresh();
