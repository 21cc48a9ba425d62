// The selected series as a table of exact numbers, newest window first.

import { figuresOf, isEarly, setText, timingLabel, windowId, windowLabel } from "./records.js";

export function drawTable(results, focus) {
  const { main, percentiles, whiskers } = figuresOf(results);
  const columns = [
    { name: "Window", text: windowLabel },
    ...main,
    ...percentiles,
    ...whiskers,
    { name: "Status", text: timingLabel },
  ];
  d3.select("#table thead tr")
    .selectAll("th")
    .data(columns)
    .join("th")
    .attr("scope", "col")
    .call(setText, column => column.name);
  d3.select("#table tbody")
    .selectAll("tr")
    .data(d3.reverse(results), windowId)
    .join("tr")
    .classed("early", isEarly)
    .classed("focus", result => focus && windowId(result) === windowId(focus))
    .selectAll("td")
    .data(result => columns.map(column => column.text(result)))
    .join("td")
    .call(setText, text => text);
}
