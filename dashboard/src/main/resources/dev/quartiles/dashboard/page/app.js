// Asks the server for the selection once a second, and has each part of the page draw the reply.

import { drawControls, listenToControls } from "./controls.js";
import { drawHistory } from "./history.js";
import { drawKeys, drawMethods } from "./lists.js";
import { drawNotices } from "./notices.js";
import { drawOverview } from "./overview.js";
import {
  figuresOf, isEarly, isTotal, keyLabel, listFigures, parseExact, setText, timingLabel, zonedWindowLabel,
} from "./records.js";
import { drawRejects } from "./rejects.js";
import { hasKey, onChange, query, selection, setKey, showInAddress } from "./selection.js";
import { drawTable } from "./table.js";
import { hideTooltip } from "./tooltip.js";
import { rounded } from "./words.js";

const REFRESH_MILLIS = 1000;
const TIMEOUT_MILLIS = 10000;

const select = d3.select;
let view = null;
let drawnFrom = null; // the selection and the results that are on the screen
let request = null;
let timer = null;

async function refresh() {
  clearTimeout(timer);
  request?.abort();
  const mine = (request = new AbortController());
  const deadline = setTimeout(() => mine.abort(), TIMEOUT_MILLIS);
  let text = null;
  let failure = null;
  try {
    const reply = await fetch(`page.json?${query()}`, { signal: mine.signal });
    text = await reply.text();
    if (!reply.ok) failure = reply.status === 400 ? text.trim() : `The dashboard answers with status ${reply.status}.`;
  } catch {
    failure = "No answer from the dashboard's server.";
  }
  clearTimeout(deadline);
  if (mine !== request) return;
  if (!document.hidden) timer = setTimeout(refresh, REFRESH_MILLIS);
  if (!failure) take(text);
  drawNotices(view, failure);
}

/** The end of a reply changes with the clock. The rest is parsed and drawn only when it is new. */
function take(text) {
  const cut = text.lastIndexOf(',"freshness":{');
  const results = text.slice(0, cut);
  if (drawnFrom !== query() + results) {
    view = parseExact(`${results}}`);
    keepChoice();
    drawnFrom = query() + results;
    draw();
  }
  Object.assign(view, JSON.parse(`{${text.slice(cut + 1)}`));
  drawRejects(view.rejects);
}

/** Holds on to the series that the server chose, so that new keys do not take its place. */
function keepChoice() {
  if (view.state === "loading" || !view.history.length) return;
  const { key, field, method, rolled_up: level = [] } = view.selected;
  if (level.length) selection.set("rolled_up", level.join(","));
  if (!hasKey()) setKey(key);
  selection.set("field", field);
  selection.set("method", method);
  showInAddress();
}

function draw() {
  select("#waiting").property("hidden", Boolean(view.selected) || view.state !== "live");
  select("#results").property("hidden", !view.selected);
  if (!view.selected) return hideTooltip();

  const focus = view.by_method.find(result => result.method === view.selected.method);
  select("#results")
    .classed("whole-input", view.history.length > 0 && !view.range)
    .classed("no-keys", view.history.length > 0 && view.keys_matching <= 1 && !Object.keys(view.selected.key).length);
  drawControls(view);
  drawSummary(focus);
  drawHistory(view, focus);
  drawOverview(view);
  drawKeys(view);
  drawMethods(view, focus);
  drawTable(view, focus);
}

function drawSummary(focus) {
  const { key, field, method } = view.selected;
  const title = view.history.length || Object.keys(key).length ? keyLabel(view.selected) : "Nothing selected";
  document.title = `${title} · Quartiles`;
  setText(select("#title").classed("total", isTotal(view.selected)).classed("long", title.length > 40), title);
  const about = focus ? `${zonedWindowLabel(focus)} · ${timingLabel(focus)}` : "no result for this selection";
  setText(select("#subtitle"), `${field} · ${method} · ${about}`);
  const { main, percentiles } = figuresOf(focus ? [focus] : [], selection.get("digits") === "all" ? String : rounded);
  const list = select("#figures").classed("early", Boolean(focus) && isEarly(focus));
  listFigures(list, focus ? [...main, ...percentiles] : [], focus);
}

onChange(refresh);
listenToControls(() => view);
addEventListener("resize", () => view && draw());
document.addEventListener("visibilitychange", refresh);
refresh();
