// Keys against time. A cell is coloured by how far it is from what is usual for its key.

import { shorten, widthOf } from "./names.js";
import { keyId, keyLabel, setText } from "./records.js";
import { layer } from "./scales.js";
import { pickKey } from "./selection.js";
import { drawTimeAxis, listenForZoom, timeScale } from "./time.js";
import { counted } from "./words.js";

const ROW = 15;
const FONT = 11;

/** In usual spreads. Noise stays pale, and a change of four is as strong as a colour gets. */
const strength = d3.scaleSqrt([0.5, 4], [0, 1]).clamp(true);

export function drawOverview(view) {
  const shown = Boolean(view.span) && view.by_key.length > 1;
  d3.select("#overview-card").property("hidden", !shown);
  if (!shown) return;
  const svg = d3.select("#overview").attr("height", ROW * view.by_key.length);
  const width = svg.node().clientWidth;
  const labels = view.by_key.map(keyLabel);
  const left = Math.min(width * 0.45, 240, 12 + d3.max(labels, label => widthOf(label, FONT)));
  const names = shorten(labels, left - 8, FONT);
  const x = timeScale(view.span, [left, width]);

  const rows = layer(svg, "strips")
    .selectChildren("g")
    .data(view.by_key)
    .join(enter => enter.append("g").call(row => row.append("text").attr("y", ROW - 4)))
    .attr("transform", (_, i) => `translate(0,${i * ROW})`)
    .classed("chosen", result => keyId(result.key) === keyId(view.selected.key))
    .on("click", (event, result) => pickKey(result.key, event));
  setText(rows.select("text"), (_, i) => names[i]);
  drawCells(rows, "usual", (_, i) => view.overview[i].cells, x);
  drawCells(rows, "unusual", (_, i) => view.overview[i].cells.filter(cell => strength(Math.abs(cell[2])) > 0), x)
    .attr("class", ([, , deviation]) => (deviation > 0 ? "higher" : "lower"))
    .attr("fill-opacity", ([, , deviation]) => strength(Math.abs(deviation)));

  drawTimeAxis(d3.select("#overview-times"), view, x, 0);
  listenForZoom(svg, x, ROW * view.by_key.length, ([, y], event) => {
    const result = view.by_key[Math.floor(y / ROW)];
    if (result) pickKey(result.key, event);
  });
  const some = view.keys_matching > labels.length ? `The first ${labels.length} of ` : "";
  const sorted = d3.select("#sort").node().selectedOptions[0].textContent.toLowerCase();
  setText(d3.select("#overview-note"), `${some}${counted(view.keys_matching, "key")}, ${sorted}`);
}

function drawCells(rows, name, cells, x) {
  return layer(rows, name)
    .selectAll("rect")
    .data(cells)
    .join("rect")
    .attr("x", ([start]) => x(start))
    .attr("width", ([start, end]) => Math.max(1.5, x(end) - x(start)))
    .attr("y", 1)
    .attr("height", ROW - 2);
}
