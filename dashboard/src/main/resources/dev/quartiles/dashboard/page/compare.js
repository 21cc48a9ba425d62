// Results side by side, as rows of lying box plots on one scale: the keys, and the methods.

import { setText } from "./records.js";
import { boxEnds, drawBoxes, fittedScale, layer, reach } from "./scales.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const HEIGHT = 18;

/**
 * Each row is a button that calls `onPick`, with an empty `.name`. `columns` are the texts beside it, as
 * `{ name, text(result), differs(result) }`; `isBehind` fades a row from an older window.
 */
export function drawRows(list, results, { id, columns, isSelected, isBehind, onPick }) {
  const focused = document.activeElement;
  const axis = list
    .selectChildren(".axis")
    .data(results.length ? [columns] : [])
    .join(enter => enter.insert("div", ":first-child").attr("class", "row axis").attr("aria-hidden", true).call(fill, columns));
  const rows = list
    .selectChildren("button")
    .data(results, id)
    .join(enter => enter.append("button").attr("class", "row").attr("type", "button").call(fill, columns))
    .attr("aria-pressed", isSelected)
    .classed("behind", isBehind);
  // Moving a row into its new place takes the focus from it.
  if (focused !== document.activeElement && list.node().contains(focused)) focused.focus({ preventScroll: true });
  if (!results.length) return;

  setText(axis.selectAll(".value"), (_, i) => columns[i].name);
  rows
    .selectAll(".value")
    .data(result => columns.map(column => ({ text: column.text(result), differs: column.differs?.(result) })))
    .classed("differs", cell => cell.differs)
    .call(setText, cell => cell.text);

  const width = axis.select("svg").node().getBoundingClientRect().width;
  const scale = fittedScale(results.flatMap(boxEnds), results.flatMap(reach), [1, width - 1], Math.max(2, width / 90));
  drawMarks(axis.select("svg"), scale.marks, width);
  const plots = rows.select("svg");
  layer(plots, "grid")
    .selectAll("line")
    .data(scale.marks)
    .join("line")
    .attr("y2", HEIGHT)
    .attr("transform", mark => `translate(${mark.at},0)`);
  layer(plots, "lying").attr("transform", `translate(0,${HEIGHT / 2})`).call(drawBoxes, scale, () => 12, false);

  const show = (row, result) => showTooltip(result, row.getBoundingClientRect());
  rows
    .on("click", (event, result) => onPick(result, event))
    .on("pointerenter", (event, result) => event.pointerType === "touch" || show(event.currentTarget, result))
    .on("focus", (event, result) => event.currentTarget.matches(":focus-visible") && show(event.currentTarget, result))
    .on("pointerleave blur", hideTooltip)
    .on("keydown", event => {
      const next = { ArrowDown: event.currentTarget.nextSibling, ArrowUp: event.currentTarget.previousSibling }[event.key];
      if (!next) return;
      next.focus();
      event.preventDefault();
    })
    .each(function (result) {
      const inspected = this.matches(":focus-visible") || this.matches(":hover");
      if (inspected && !document.getElementById("tooltip").hidden) show(this, result);
    });
}

function fill(rows, columns) {
  rows.append("span").attr("class", "name");
  columns.forEach(() => rows.append("span").attr("class", "value"));
  rows.append("svg").attr("aria-hidden", true);
}

function drawMarks(svg, marks, width) {
  const anchor = ({ at, label }) => (at < label.length * 3 ? "start" : at > width - label.length * 3 ? "end" : "middle");
  let free = -Infinity;
  const fits = mark => {
    const length = mark.label.length * 6.6;
    const start = mark.at - length * { start: 0, middle: 0.5, end: 1 }[anchor(mark)];
    if (start < free) return false;
    free = start + length + 6;
    return true;
  };
  svg
    .selectAll("text")
    .data(marks.filter(fits))
    .join("text")
    .attr("x", mark => mark.at)
    .attr("y", HEIGHT - 5)
    .attr("text-anchor", anchor)
    .text(mark => mark.label);
}
