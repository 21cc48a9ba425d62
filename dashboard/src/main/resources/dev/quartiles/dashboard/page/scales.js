// What the upright and the lying box plots share: the value axis and the box itself.

import { hasWhiskers, isEarly } from "./records.js";
import { selection } from "./selection.js";

/** How far a linear scale reaches past the boxes for a whisker or a percentile, in their span. */
const REACH = 1.5;

const isLog = () => selection.get("scale") === "log";

/** A number to draw. The bound keeps the span of an axis within the range of a double. */
export const drawn = text => Math.max(-1e300, Math.min(1e300, Number(text)));

/** Where a result's whiskers end: at its extremes, unless the job computed whiskers. */
export function reach(result) {
  const ends = hasWhiskers(result) ? [result.whisker_low, result.whisker_high] : [result.min, result.max];
  return ends.map(drawn);
}

export const boxEnds = result => [drawn(result.q1), drawn(result.q3)];

/** The least and the greatest value that a scale takes in without flattening the boxes. */
export function limits(boxes) {
  const [low, high] = d3.extent(boxes);
  return isLog() || !(high > low) ? [-Infinity, Infinity] : [low - REACH * (high - low), high + REACH * (high - low)];
}

/**
 * A scale that fits the ends of the boxes, and the other values as far as `limits` allows. It has
 * about `count` labelled `marks`, and draws what lies beyond it at its edge.
 */
export function fittedScale(boxes, others, range, count) {
  const [least, greatest] = limits(boxes);
  const values = [...boxes, ...others.map(value => Math.max(least, Math.min(greatest, value)))];
  return valueScale(values.length ? values : [0], range, count).clamp(true);
}

export function valueScale(values, range, count) {
  let [low, high] = d3.extent(values);
  if (low === high) [low, high] = low === 0 ? [0, 1] : d3.extent([low * 0.9, low * 1.1]);
  if (!isLog()) {
    // Start at zero where that costs little room, as it does for latencies.
    const domain = [low > 0 && low < high / 4 ? 0 : low, high];
    const scale = d3.scaleLinear(domain, range).nice(2 * count);
    return marked(scale, scale.ticks(count));
  }
  if (low > 0) {
    const margin = Math.exp((Math.log(high) - Math.log(low)) / 100);
    const scale = d3.scaleLog([low / margin || low, high * margin], range);
    return marked(scale, logTicks(low / margin || low, high * margin, count));
  }
  if (high < 0) {
    const mirrored = valueScale([-high, -low], d3.reverse(range), count);
    const ticks = mirrored.marks.map(mark => -mark.tick).reverse();
    return marked(d3.scaleLog(mirrored.domain().map(end => -end).reverse(), range), ticks);
  }
  // Zero and negative values have no logarithm: this scale is linear close to zero.
  const largest = Math.max(-low, high);
  const unit = Math.max(d3.min(values, v => Math.abs(v) || NaN) ?? 1, largest / 1e6);
  const scale = d3.scaleSymlog([low, high], range).constant(unit);
  const steps = logTicks(Math.min(2 * unit, largest), largest, low < 0 ? count / 2 : count);
  const ticks = [...steps.map(step => -step), 0, ...steps];
  return marked(scale, ticks.filter(tick => tick >= low && tick <= high));
}

function logTicks(low, high, count) {
  const powers = d3.range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1);
  let ticks;
  for (const digits of [[1, 2, 5], [1, 3], [1]]) {
    ticks = d3.cross(powers, digits, (power, digit) => Number(`${digit}e${power}`));
    ticks = ticks.filter(tick => tick >= low && tick <= high);
    if (ticks.length <= count + 2) break;
  }
  if (ticks.length < 2) return d3.ticks(low, high, count);
  return ticks.filter((_, i) => i % Math.ceil(ticks.length / (count + 2)) === 0);
}

function marked(scale, ticks) {
  const size = d3.max(ticks, Math.abs);
  const si = size >= 1e5 && size < 1e15 && ticks.every(t => t === 0 || Math.abs(t) >= 1);
  const format = d3.format(si ? ".15~s" : ",.15~g");
  const label = tick => (tick ? format(tick).replace("G", "B") : "0");
  const marks = ticks.map(tick => ({ tick, at: scale(tick), label: label(tick) }));
  return Object.assign(scale, { marks: marks.filter((mark, i) => mark.label !== marks[i - 1]?.label) });
}

/**
 * Draws the result bound to each group as a box plot, centred on zero and `thickness(result)`
 * across. A whisker that goes on past the scale ends in an arrow.
 */
export function drawBoxes(groups, scale, thickness, upright) {
  const point = (value, across) => (upright ? `${across},${scale(value)}` : `${scale(value)},${across}`);
  const along = (from, to) => `M${point(from, 0)}L${point(to, 0)}`;
  const across = (value, width) => `M${point(value, -width)}L${point(value, width)}`;
  const [least, greatest] = scale.domain();
  const tip = (value, half) => {
    if (value >= least && value <= greatest) return across(value, Math.min(half / 2, 9));
    const back = (value > greatest) === upright ? 4 : -4;
    const wing = Math.min(3, half);
    return `M${point(value, 0)}${upright ? `m${-wing},${back}l${wing},${-back}l${wing},${back}` : `m${back},${-wing}l${-back},${wing}l${back},${wing}`}`;
  };
  groups
    .classed("plot", true)
    .classed("early", isEarly)
    .selectAll("path")
    .data(result => {
      const half = thickness(result) / 2;
      const [low, high] = reach(result);
      const [q1, median, q3] = [result.q1, result.median, result.q3].map(drawn);
      return [
        ["whisker", along(low, q1) + along(q3, high) + tip(low, half) + tip(high, half)],
        ["box", `${across(q1, half)}L${point(q3, half)}L${point(q3, -half)}Z`],
        ["median", across(median, half)],
      ];
    })
    .join("path")
    .attr("class", ([part]) => part)
    .attr("d", ([, path]) => path);
}

/** The one child group of that class, made on first use. */
export function layer(parent, name) {
  return parent
    .selectChildren(`g.${name}`)
    .data(datum => [datum])
    .join(enter => enter.append("g").attr("class", name));
}
