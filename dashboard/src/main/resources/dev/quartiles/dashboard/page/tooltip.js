// The exact numbers of the box under the pointer or the keyboard focus.

import { figuresOf, isTotal, keyLabel, listFigures, setText, timingLabel, zonedWindowLabel } from "./records.js";

const GAP = 14;
const EDGE = 8;

const tooltip = d3.select("#tooltip");
const heading = tooltip.append("strong");
const notes = tooltip.append("div");
const list = tooltip.append("dl");

/** Shows a result beside a rectangle of the viewport, or under it where there is no room beside. */
export function showTooltip(result, beside) {
  const { main, percentiles, whiskers } = figuresOf([result]);
  setText(heading.classed("total", isTotal(result)), keyLabel(result));
  notes
    .selectAll("p")
    .data([zonedWindowLabel(result), `${result.method} · ${timingLabel(result)}`])
    .join("p")
    .attr("class", "note")
    .call(setText, line => line);
  listFigures(list, [...main, ...percentiles, ...whiskers], result);

  const { offsetWidth: width, offsetHeight: height } = tooltip.attr("hidden", null).node();
  const room = document.documentElement.clientWidth - EDGE;
  let left = beside.right + GAP + width <= room ? beside.right + GAP : beside.left - GAP - width;
  let top = Math.max(EDGE, Math.min(beside.top, innerHeight - height - EDGE));
  if (left < EDGE) {
    left = room - width;
    top = beside.bottom + EDGE;
  }
  tooltip.style("left", `${left + scrollX}px`).style("top", `${top + scrollY}px`);
}

export function hideTooltip() {
  tooltip.attr("hidden", true);
}
