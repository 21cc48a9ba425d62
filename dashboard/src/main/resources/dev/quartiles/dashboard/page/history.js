// One series over time: a box for each window, with percentiles, outliers and counts in step.

import { grouped, hasWhiskers, isEarly, millis, percentsOf, timeParts, windowId } from "./records.js";
import { boxValues, drawBoxes, drawn, layer, valueScale } from "./scales.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const LANE = 26; // the height of a row of small bars
const AXIS = 22;
const CHARACTER = 6.6; // about the width of one in a label
const MOST_TAILS = 4;

const svg = d3.select("#history");
let cursor = null; // the id of the window under the pointer or the keyboard

/** `onPick` gets the result that the reader clicks or presses Enter on. */
export function drawHistory(results, { focus, log, tails, onPick }) {
  const percents = tails ? percentsOf(results, MOST_TAILS) : [];
  const frame = layOut(results, percents, log);
  svg.attr("height", frame.height).classed("dense", frame.step < 5);

  drawBand("focus", results.filter(result => focus && windowId(result) === windowId(focus)), frame);
  drawAxes(results, frame);
  layer(svg, "boxes")
    .selectChildren("g")
    .data(results, windowId)
    .join("g")
    .attr("transform", result => `translate(${frame.x(result)},0)`)
    .call(drawBoxes, frame.y, frame.thickness, true);
  drawTails(results, percents, frame);
  drawLanes(results, frame);
  drawLegend(results, frame);
  listen(results, frame, onPick);
}

function layOut(results, percents, log) {
  const width = svg.node().getBoundingClientRect().width;
  const height = width < 560 ? 310 : 400;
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

  const tailValues = results.flatMap(result => percents.flatMap(p => result.percentiles?.[p] ?? []));
  const values = [...results.flatMap(boxValues), ...tailValues.map(drawn)];
  const y = valueScale(values, log, [bottom, top], 5);
  const left = 10 + CHARACTER * Math.max(5, ...y.marks.map(mark => mark.label.length));
  const right = width - (percents.length ? 10 + CHARACTER * Math.min(7, 1 + d3.max(percents, p => p.length)) : 0);

  // Windows stand evenly spaced whatever their lengths; a dotted line marks where some are absent.
  const step = (right - left) / results.length;
  const places = new Map(results.map((result, i) => [result, left + (i + 0.5) * step]));
  const thickness = Math.max(1, Math.min(36, step * 0.62));
  return { height, top, bottom, left, right, step, thickness, lanes, y, x: result => places.get(result) };
}

function drawBand(name, results, { x, step, height }) {
  const width = Math.max(2, Math.min(step, 72));
  layer(svg, `${name}-band`)
    .selectAll("rect")
    .data(results)
    .join("rect")
    .attr("class", name)
    .attr("x", result => x(result) - width / 2)
    .attr("y", -6)
    .attr("width", width)
    .attr("height", height - AXIS + 6)
    .attr("rx", 3);
}

function drawAxes(results, { x, y, left, right, top, bottom, height, step }) {
  const grid = layer(svg, "grid");
  grid
    .selectAll("line")
    .data(y.marks)
    .join("line")
    .attr("x1", left)
    .attr("x2", right)
    .attr("transform", mark => `translate(0,${mark.at})`);
  drawLabels(grid, y.marks.map(mark => [left - 8, mark.at + 4, mark.label]), "end");

  const gaps = d3.pairs(results).filter(([a, b]) => millis(b.window_start) > millis(a.window_end));
  layer(svg, "gaps")
    .selectAll("path")
    .data(step < 5 ? [] : gaps)
    .join("path")
    .attr("class", "gap")
    .attr("d", ([a]) => `M${x(a) + step / 2},${top}V${bottom}`);

  drawLabels(layer(svg, "times"), timeTicks(results, x, right).map(([at, text]) => [at, height - 5, text]), "middle");
}

/** Labels the roundest times that fit, so that labels move along with their windows. */
function timeTicks(results, x, right) {
  const labels = timeLabels(results);
  const width = CHARACTER * d3.max(labels, label => label.text.length);
  const inside = labels.filter(({ result }) => x(result) > width / 2 && x(result) < right + 12 - width / 2);
  let ticks = [];
  for (const [, level] of d3.sort(d3.group(inside, label => label.roundness), ([roundness]) => -roundness)) {
    const more = [...ticks];
    for (const { result, text } of level) {
      if (more.every(([at]) => Math.abs(at - x(result)) >= width + 20)) more.push([x(result), text]);
    }
    const crowded = more.length < ticks.length + level.length;
    if (!crowded || ticks.length < 3) ticks = more;
    if (crowded && ticks.length >= 3) break;
  }
  return ticks;
}

/** Windows go by their starts; by their ends if they share a start, as cumulative ones do. */
function timeLabels(results) {
  const shared = new Set(results.map(result => result.window_start)).size < results.length;
  const parts = results.map(result => timeParts(shared ? result.window_end : result.window_start));
  const all = pattern => parts.every(({ clock }) => pattern.test(clock));
  const dates = all(/^00:00:00$/);
  const minutes = all(/:00$/);
  const oneDay = parts[0].date === parts.at(-1).date;
  return parts.map(({ date, clock }, i) => {
    const time = minutes ? clock.slice(0, 5) : clock;
    const seconds = clock.split(":").reduce((sum, part) => sum * 60 + Number(part), 0);
    const units = dates
      ? [/-01-01$/, /-(04|07|10)-01$/, /-01$/, /-(08|15|22)$/].map(unit => unit.test(date))
      : [86400, 21600, 3600, 1800, 600, 300, 60, 30, 10, 5, 1].map(unit => seconds % unit === 0);
    return {
      result: results[i],
      text: dates ? date : oneDay ? time : `${date.slice(-5)} ${time}`,
      roundness: units.includes(true) ? -units.indexOf(true) : -units.length,
    };
  });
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

function drawTails(results, percents, { x, y, right, step }) {
  let previous = Infinity;
  layer(svg, "tails")
    .selectChildren("g")
    .data(percents)
    .join("g")
    .attr("class", "tail")
    .each(function (percent) {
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
function drawLanes(results, { x, lanes, left, step, thickness }) {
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
      const spelt = kind === "outliers" && d3.max(widths) < step && d3.mean(widths) + 4 < step;
      const height = d3.scaleLinear([0, d3.max(some, result => Number(result[member]))], [1, LANE - 6]);
      drawLabels(d3.select(this), spelt ? labels : [], "middle");
      d3.select(this)
        .selectAll("rect")
        .data(spelt ? [] : some)
        .join("rect")
        .attr("x", result => x(result) - thickness / 2)
        .attr("y", result => bottom - height(result[member]))
        .attr("width", thickness)
        .attr("height", result => height(result[member]));
    });
}

function drawLegend(results, { lanes }) {
  const entries = [
    ["box", "Q1, median, Q3"],
    ["whisker", results.some(hasWhiskers) ? "Values within 1.5 IQR" : "Min to max"],
    lanes.some(lane => lane.kind === "outliers") && ["outliers", "Number of outliers"],
    results.some(isEarly) && ["early", "Early: the window is still open"],
  ];
  d3.select("#legend")
    .selectAll("li")
    .data(entries.filter(Boolean))
    .join("li")
    .attr("class", ([kind]) => `of-${kind}`)
    .text(([, text]) => text);
}

function listen(results, frame, onPick) {
  const nth = index => results[Math.max(0, Math.min(results.length - 1, index))];
  const under = event => nth(Math.floor((d3.pointer(event, svg.node())[0] - frame.left) / frame.step));
  const current = () => results.findIndex(result => windowId(result) === cursor);
  const point = result => {
    cursor = result ? windowId(result) : null;
    drawBand("cursor", result ? [result] : [], frame);
    if (!result) return hideTooltip();
    const { left, top, bottom } = svg.node().getBoundingClientRect();
    const at = left + frame.x(result);
    showTooltip(result, { left: at - frame.thickness / 2, right: at + frame.thickness / 2, top, bottom });
  };
  svg
    .on("pointermove pointerdown", event => point(under(event)))
    .on("pointerleave", event => event.pointerType === "touch" || point(null))
    .on("click", event => onPick(under(event)))
    .on("focus", () => svg.node().matches(":focus-visible") && point(results.at(-1)))
    .on("blur", () => point(null))
    .on("keydown", event => {
      const index = current() < 0 ? results.length - 1 : current();
      const moves = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: Infinity };
      if (event.altKey || event.metaKey || event.ctrlKey) return;
      if (event.key in moves) point(nth(moves[event.key]));
      else if (event.key === "Enter" || event.key === " ") onPick(nth(index));
      else if (event.key === "Escape") point(null);
      else return;
      event.preventDefault();
    });
  if (cursor) point(results[current()]);
}
