// One series on a time axis: a box for each window, with percentiles, outliers and counts in step.

import { drawOverlays, overlaysOf } from "./overlays.js";
import { hasWhiskers, isEarly, millis, percentsOf, setText, windowId } from "./records.js";
import { boxEnds, drawBoxes, drawn, fittedScale, layer, limits, reach, valueScale } from "./scales.js";
import { change, numberOf, selection } from "./selection.js";
import { drawTimeAxis, listenForZoom, rangeLabel, timeScale } from "./time.js";
import { hideTooltip, showTooltip } from "./tooltip.js";
import { grouped } from "./words.js";

const LANE = 26; // the height of a row of small bars
const FAR = 64; // the height of the strip for percentiles that lie far above the boxes
const AXIS = 22;
const CHARACTER = 6.6; // about the width of one in a label
const MOST_TAILS = 4;

const svg = d3.select("#history");
let cursor = null; // the id of the window under the pointer or the keyboard

export function drawHistory(view, focus) {
  d3.select("#over-time").property("hidden", !view.range);
  if (!view.range) return;
  const spans = spansOf(view.history.filter(result => result.window_end));
  const results = [...spans.keys()].filter(result => spans.get(result)[0] < view.range[1]);
  const overlays = overlaysOf(view);
  const frame = layOut(view, results, spans, overlays);
  svg.attr("height", frame.height).classed("dense", frame.step < 5);
  setText(d3.select("#range-note"), rangeLabel(view) + (results.length ? "" : " · no window of this key"));

  drawBand("focus", results.filter(result => focus && windowId(result) === windowId(focus)), frame);
  drawGrid(frame);
  drawTimeAxis(svg, view, frame.time, frame.height - AXIS);
  layer(svg, "boxes")
    .selectChildren("g")
    .data(results, windowId)
    .join("g")
    .attr("transform", result => `translate(${frame.x(result)},0)`)
    .call(drawBoxes, frame.y, frame.thickness, true);
  drawOverlays(svg, overlays, [view.selected], frame);
  drawTails(results, frame);
  drawLanes(results, frame);
  drawLegend(results, frame);
  listen(results, frame);
}

/** A window stands on the time that it adds to the one before, so that sliding ones do not overlap. */
function spansOf(results) {
  const spans = results.map(result => [millis(result.window_start), millis(result.window_end)]);
  for (let i = 1; i < spans.length; i++) {
    const [before, own] = [spans[i - 1], spans[i]];
    if (own[0] >= before[1] || own[1] === before[1]) continue;
    own[0] = before[1];
    if (i === 1) before[0] = Math.max(before[0], before[1] - (own[1] - own[0]));
  }
  return new Map(d3.zip(results, spans));
}

function layOut(view, results, spans, overlays) {
  const width = svg.node().clientWidth;
  const height = width < 560 ? 330 : 380;
  const lanes = [];
  const addLane = (member, label, kind, bottom) => lanes.push({ member, label, kind, bottom });
  let top = 8;
  let bottom = height - AXIS;
  addLane("count", "count", "count", bottom);
  bottom -= LANE + 8;
  if (results.some(result => result.outliers_low > 0)) {
    addLane("outliers_low", "below", "outliers", bottom);
    bottom -= LANE + 8;
  }
  if (results.some(result => result.outliers_high > 0)) {
    addLane("outliers_high", "above", "outliers", LANE - 6);
    top += LANE;
  }

  const boxes = [...results.flatMap(boxEnds), ...overlays.flatMap(({ windows }) => windows.flatMap(window => window.slice(2)))];
  const percents = selection.get("percentiles") === "off" ? [] : percentsOf(results, MOST_TAILS);
  const valuesOf = some => results.flatMap(result => some.flatMap(p => result.percentiles?.[p] ?? [])).map(drawn);
  const [, greatest] = limits(boxes);
  const far = percents.filter(percent => d3.max(valuesOf([percent])) > greatest);
  const farY = far.length ? valueScale(valuesOf(far), [top + FAR - 20, top], 2) : null;
  top += far.length ? FAR : 0;
  const near = valuesOf(percents.filter(percent => !far.includes(percent)));
  const y = fittedScale(boxes, [...results.flatMap(reach), ...near], [bottom, top], 5);
  const tails = percents.map(percent => ({ percent, y: far.includes(percent) ? farY : y }));

  const marks = [...y.marks, ...(farY?.marks ?? [])];
  const left = 10 + CHARACTER * Math.max(5, ...marks.map(mark => mark.label.length));
  const right = width - (percents.length ? 10 + CHARACTER * Math.min(7, 1 + d3.max(percents, p => p.length)) : 0);
  const time = timeScale(view.range, [left, right]);
  const x = result => d3.mean(spans.get(result), time);
  const room = result => time(spans.get(result)[1]) - time(spans.get(result)[0]);
  const thickness = result => Math.max(1, room(result) - Math.min(6, room(result) * 0.38));
  const step = d3.median(results, room);
  return { height, top, left, right, step, room, thickness, lanes, tails, marks, far: farY, time, x, y };
}

function drawBand(name, results, { x, room, height }) {
  const width = result => Math.max(2, room(result));
  layer(svg, `${name}-band`)
    .selectAll("rect")
    .data(results)
    .join("rect")
    .attr("class", name)
    .attr("x", result => x(result) - width(result) / 2)
    .attr("y", -6)
    .attr("width", width)
    .attr("height", height - AXIS + 6)
    .attr("rx", 3);
}

function drawGrid({ marks, far, left, right, top }) {
  const grid = layer(svg, "grid");
  grid
    .selectAll("line")
    .data([...marks, ...(far ? [{ at: top - 10, divides: true }] : [])])
    .join("line")
    .classed("divider", mark => mark.divides)
    .attr("x1", mark => (mark.divides ? 0 : left))
    .attr("x2", right)
    .attr("transform", mark => `translate(0,${mark.at})`);
  drawLabels(grid, marks.map(mark => [left - 8, mark.at + 4, mark.label]), "end");
}

function drawLabels(parent, labels, anchor) {
  parent
    .selectChildren("text")
    .data(labels)
    .join("text")
    .attr("x", ([x]) => x)
    .attr("y", ([, y]) => y)
    .attr("text-anchor", anchor)
    .text(([, , text]) => text);
}

function drawTails(results, { x, tails, right, step }) {
  let previous = Infinity;
  layer(svg, "tails")
    .selectChildren("g")
    .data(tails)
    .join("g")
    .attr("class", "tail")
    .each(function ({ percent, y }) {
      const points = results
        .filter(result => result.percentiles?.[percent] !== undefined)
        .map(result => [x(result), y(drawn(result.percentiles[percent]))]);
      const tail = d3.select(this);
      tail.selectAll("path").data([points]).join("path").attr("d", d3.line());
      tail
        .selectAll("circle")
        .data(step < 9 ? [] : points)
        .join("circle")
        .attr("r", 1.75)
        .attr("transform", point => `translate(${point})`);
      previous = Math.min(points.at(-1)[1] + 4, previous - 12);
      drawLabels(tail, [[right + 5, previous, `p${percent}`]], "start");
    });
}

/** Counts as small bars, each lane on its own scale; outliers as numbers where those fit. */
function drawLanes(results, { x, lanes, left, step, room, thickness }) {
  const group = layer(svg, "lanes");
  drawLabels(group, lanes.map(lane => [left - 8, lane.bottom - 3, lane.label]), "end");
  group
    .selectChildren("g")
    .data(lanes)
    .join("g")
    .attr("class", lane => lane.kind)
    .each(function ({ member, kind, bottom }) {
      const some = results.filter(result => result[member] > 0);
      const labels = some.map(result => [x(result), bottom - 3, grouped(result[member])]);
      const widths = labels.map(([, , text]) => text.length * CHARACTER);
      const spelt = kind === "outliers" && some.every((result, i) => widths[i] < room(result)) && d3.mean(widths) + 4 < step;
      const height = d3.scaleLinear([0, d3.max(some, result => Number(result[member]))], [1, LANE - 6]);
      drawLabels(d3.select(this), spelt ? labels : [], "middle");
      d3.select(this)
        .selectAll("rect")
        .data(spelt ? [] : some)
        .join("rect")
        .attr("x", result => x(result) - thickness(result) / 2)
        .attr("y", result => bottom - height(result[member]))
        .attr("width", thickness)
        .attr("height", result => height(result[member]));
    });
}

function drawLegend(results, { lanes, far }) {
  const entries = [
    ["box", "Q1, median, Q3"],
    ["whisker", results.some(hasWhiskers) ? "Values within 1.5 IQR" : "Min to max"],
    lanes.some(lane => lane.kind === "outliers") && ["outliers", "Number of outliers"],
    far && ["far", "Far percentiles, on their own scale"],
    results.some(isEarly) && ["early", "Early: the window is still open"],
  ];
  d3.select("#legend")
    .selectAll("li")
    .data(entries.filter(Boolean))
    .join("li")
    .attr("class", ([kind]) => `of-${kind}`)
    .text(([, text]) => text);
}

/** Compares keys and methods at a window, or goes back to the latest. */
function pick(result) {
  if (result) change({ at: numberOf("at") === millis(result.window_end) ? "" : millis(result.window_end) });
}

function listen(results, frame) {
  const nth = index => results[Math.max(0, Math.min(results.length - 1, index))];
  const nearest = ([at]) => d3.least(results, result => Math.abs(frame.x(result) - at) - frame.room(result) / 2);
  const current = () => results.findIndex(result => windowId(result) === cursor);
  const point = result => {
    cursor = result ? windowId(result) : null;
    drawBand("cursor", result ? [result] : [], frame);
    if (!result) return hideTooltip();
    const { left, top, bottom } = svg.node().getBoundingClientRect();
    const at = left + frame.x(result);
    const half = Math.min(40, frame.thickness(result) / 2);
    showTooltip(result, { left: at - half, right: at + half, top, bottom });
  };
  svg
    .on("pointermove pointerdown", event => point(nearest(d3.pointer(event, svg.node()))))
    .on("pointerleave", event => event.pointerType === "touch" || point(null))
    .on("focus", () => svg.node().matches(":focus-visible") && point(results.at(-1)))
    .on("blur", () => point(null))
    .on("keydown", event => {
      const index = current() < 0 ? results.length - 1 : current();
      const moves = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: Infinity };
      if (event.altKey || event.metaKey || event.ctrlKey) return;
      if (event.key in moves) point(nth(moves[event.key]));
      else if (event.key === "Enter" || event.key === " ") pick(nth(index));
      else if (event.key === "Escape") point(null);
      else return;
      event.preventDefault();
    });
  listenForZoom(svg, frame.time, frame.height - AXIS, place => pick(nearest(place)));
  if (cursor) point(results[current()]);
}
