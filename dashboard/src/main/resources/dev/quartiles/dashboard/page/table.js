// What the plots show, as a table of exact numbers.

import { figuresOf, isEarly, keyId, keyLabel, setText, timeParts, timingLabel, windowId, windowLabel } from "./records.js";
import { counted, grouped } from "./words.js";

/** More rows than this make every refresh slow. */
const MOST_ROWS = 240;

const rowId = result => keyId(result.key) + windowId(result);

export function drawTable(view, focus) {
  const timed = view.history.filter(result => result.window_end).slice(-MOST_ROWS);
  d3.select("#table-card").property("hidden", !view.history.length);
  setText(d3.select("#table-note"), timed.length ? note(view, timed) : "");
  if (timed.length) tabulateWindows(timed, focus);
  else tabulate(view.by_key, { name: "Key", text: result => keyLabel(result) }, focus);
}

function note(view, results) {
  const { limit, dropped_results: dropped } = view.caps.windows;
  const capped = dropped > 0 && view.windows_kept === limit ? " (the cap)" : "";
  const zones = [...new Set(results.map(result => timeParts(result.window_end).zone))].join(" and ");
  const more = view.history.length > MOST_ROWS ? " · zoom in for earlier ones" : "";
  return `${grouped(results.length)} of ${counted(view.windows_kept, "window")} kept${capped} · ${zones}${more}`;
}

/** One series, newest window first. A date that all rows share is said once, in the heading. */
function tabulateWindows(results, focus) {
  const dates = new Set(results.map(result => windowLabel(result).match(/^\S+ (?=\d)/)?.[0]));
  const date = (dates.size === 1 && [...dates][0]) || "";
  const heading = { name: date || "Window", text: result => windowLabel(result).slice(date.length) };
  tabulate(d3.reverse(results), heading, focus);
}

function tabulate(results, heading, focus) {
  const { main, percentiles, whiskers } = figuresOf(results);
  const columns = [heading, ...main, ...percentiles, ...whiskers, { name: "Status", text: timingLabel }];
  d3.select("#table thead tr")
    .selectAll("th")
    .data(columns)
    .join("th")
    .attr("scope", "col")
    .call(setText, column => column.name);
  d3.select("#table tbody")
    .selectAll("tr")
    .data(results, rowId)
    .join("tr")
    .classed("early", isEarly)
    .classed("focus", result => focus && rowId(result) === rowId(focus))
    .selectAll("td")
    .data(result => columns.map(column => column.text(result)))
    .join("td")
    .call(setText, text => text);
}
