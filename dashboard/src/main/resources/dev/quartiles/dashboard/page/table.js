// What the plots show, as a table of exact numbers.

import { figuresOf, isEarly, keyId, keyLabel, setText, timingLabel, windowId, windowLabel } from "./records.js";

const rowId = result => keyId(result.key) + windowId(result);

/** One series, newest window first. A date that all rows share is said once, in the heading. */
export function tabulateWindows(results, focus) {
  const dates = new Set(results.map(result => windowLabel(result).match(/^\S+ (?=\d)/)?.[0]));
  const date = (dates.size === 1 && [...dates][0]) || "";
  const heading = { name: date || "Window", text: result => windowLabel(result).slice(date.length) };
  tabulate(d3.reverse(results), heading, focus);
}

/** For a whole input, where each key has one result. */
export function tabulateKeys(results, focus) {
  tabulate(results, { name: "Key", text: result => keyLabel(result) }, focus);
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
