// The time axis that the chart and the overview share, in the job's zone, and zooming on it.

import { millis, timeParts } from "./records.js";
import { layer } from "./scales.js";
import { zoomTo } from "./selection.js";

const LEAST_DRAG = 6; // pixels; a shorter one is a click

/** The zone of the newest result in a view, and how far its clocks are ahead of UTC. */
export function zoneOf(view) {
  const time = (view.history.at(-1) ?? view.by_key[0])?.window_end;
  if (!time) return { name: "UTC", offset: 0 };
  const { date, clock, zone } = timeParts(time);
  return { name: zone, offset: Date.parse(`${date}T${clock}Z`) - millis(time) };
}

export const timeScale = (range, pixels) => d3.scaleLinear(range.map(Number), pixels).clamp(true);

export function rangeLabel(view) {
  const { name, offset } = zoneOf(view);
  const [from, to] = view.range.map(time => d3.utcFormat("%Y-%m-%d %H:%M:%S")(Number(time) + offset));
  return `${from} – ${to.startsWith(from.slice(0, 10)) ? to.slice(11) : to} ${name}`;
}

function tickLabel(date) {
  const formats = [[d3.utcYear, "%Y"], [d3.utcDay, "%b %-d"], [d3.utcMinute, "%H:%M"], [d3.utcSecond, "%H:%M:%S"]];
  return d3.utcFormat(formats.find(([unit]) => unit(date) >= date)?.[1] ?? "%S.%L")(date);
}

export function drawTimeAxis(svg, view, x, top) {
  const { offset } = zoneOf(view);
  const [left, right] = x.range();
  const local = d3.scaleUtc(x.domain().map(time => time + offset), x.range());
  const ticks = local.ticks(Math.max(2, (right - left) / 100)).filter(tick => local(tick) < svg.node().clientWidth - 14);
  layer(svg, "times")
    .attr("transform", `translate(0,${top})`)
    .call(d3.axisBottom(local).tickValues(ticks).tickFormat(tickLabel).tickSize(4).tickSizeOuter(0))
    .attr("font-family", null);
}

/** Dragging zooms. A click calls `onClick` with its place. A finger scrolls, and has the buttons. */
export function listenForZoom(svg, x, height, onClick) {
  const group = layer(svg, "brush").raise();
  const brush = d3
    .brushX()
    .touchable(false)
    .keyModifiers(false)
    .extent([[x.range()[0], 0], [x.range()[1], height]])
    .on("end", ({ selection: dragged, sourceEvent: event }) => {
      if (!event) return;
      group.call(brush.clear);
      if (dragged && dragged[1] - dragged[0] >= LEAST_DRAG) zoomTo(dragged.map(x.invert));
      else onClick(d3.pointer(event, svg.node()), event);
    });
  group.call(brush);
}
