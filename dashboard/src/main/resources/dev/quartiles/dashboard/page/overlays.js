// Other keys laid over the chart: each as a line of medians in a band from Q1 to Q3.

import { shorten } from "./names.js";
import { keyId, keyLabel, setText } from "./records.js";
import { layer } from "./scales.js";
import { overlaid, toggleOverlaid } from "./selection.js";

const NAME_PIXELS = 230;

/** In the order chosen, so that each keeps its colour. The selected key has its boxes instead. */
export function overlaysOf(view) {
  return overlaid().map(wanted => {
    const found = view.overlays.find(overlay => keyId(overlay.key) === keyId(wanted));
    const drawn = found && keyId(wanted) !== keyId(view.selected.key);
    return { key: found?.key ?? wanted, windows: drawn ? found.windows.map(window => window.map(Number)) : [] };
  });
}

/** `others` are the series whose names those of the overlays must differ from. */
export function drawOverlays(svg, overlays, others, { time, y }) {
  // Two points a window, and a break where windows are absent.
  const points = ({ windows }) =>
    windows.flatMap(([start, end, ...quartiles], i) => [
      ...(i > 0 && start > windows[i - 1][1] ? [null] : []),
      [time(start), ...quartiles.map(y)],
      [time(end), ...quartiles.map(y)],
    ]);
  const band = d3.area(point => point[0], point => point[1], point => point[3]).defined(Boolean);
  const line = d3.line(point => point[0], point => point[2]).defined(Boolean);
  layer(svg, "overlays")
    .selectChildren("g")
    .data(overlays.map(points))
    .join("g")
    .attr("class", (_, i) => `overlaid hue-${i}`)
    .selectAll("path")
    .data(all => [["band", band(all)], ["line", line(all)]])
    .join("path")
    .attr("class", ([part]) => part)
    .attr("d", ([, path]) => path);

  const names = shorten([...overlays, ...others].map(keyLabel), NAME_PIXELS, 12.5);
  d3.select("#overlaid")
    .selectAll("button")
    .data(overlays)
    .join("button")
    .attr("type", "button")
    .attr("class", (_, i) => `hue-${i}`)
    .attr("title", overlay => `Stop comparing with ${keyLabel(overlay)}`)
    .on("click", (_, overlay) => toggleOverlaid(overlay.key))
    .call(setText, (_, i) => names[i]);
}
