// The two lists beside the chart: the keys, and the methods.

import { drawRows } from "./compare.js";
import { shorten } from "./names.js";
import { isEarly, isTotal, keyId, keyLabel, millis, setText } from "./records.js";
import { change, isZoomed, order, pickKey, selection } from "./selection.js";
import { changeLabel, grouped, percentName, rounded } from "./words.js";

// In usual spreads. A smaller change than the first is noise, and one past the second is set in colour.
const VISIBLE = 0.5;
const NOTABLE = 1.25;
const BADGE = 28; // the width of a total's Σ

const select = d3.select;

/** The figure that the keys are ordered by, or else the median. */
function figure() {
  const format = selection.get("digits") === "all" ? String : rounded;
  const percent = /^p([\d.].*)/.exec(order())?.[1];
  if (order() === "count") return ["counts", result => grouped(result.count)];
  if (order() === "outliers") return ["outliers", r => grouped(BigInt(r.outliers_low ?? 0) + BigInt(r.outliers_high ?? 0))];
  if (!percent) return ["medians", result => format(result.median)];
  const member = percentName(percent).toLowerCase();
  const valueOf = result => Object.entries(result.percentiles ?? {}).find(([each]) => Number(each) === Number(percent))?.[1] ?? result[member];
  return [percentName(percent), result => (valueOf(result) ? format(valueOf(result)) : "–")];
}

export function drawKeys(view) {
  const results = view.by_key;
  const newest = d3.max(results, result => (isEarly(result) ? null : millis(result.window_end)));
  const isBehind = result => millis(result.window_end) < newest;
  const changeOf = result => view.overview[results.indexOf(result)].change;
  const passes = (result, bar) => Math.abs(changeOf(result)?.score) >= bar;
  const isNotable = result => passes(result, NOTABLE);
  const remark = result => (isBehind(result) && !isNotable(result) ? "earlier" : passes(result, VISIBLE) ? changeLabel(changeOf(result)) : "");
  const [figureName, text] = figure();
  drawRows(select("#keys").classed("exact", selection.get("digits") === "all"), results, {
    id: result => keyId(result.key),
    columns: [
      { name: "Change", text: remark, differs: isNotable },
      { name: figureName, text },
    ],
    isSelected: result => keyId(result.key) === keyId(view.selected.key),
    isBehind,
    onPick: (result, event) => pickKey(result.key, event),
  });
  const cells = d3.selectAll("#keys button .name").classed("total", isTotal(view.selected));
  const room = cells.empty() ? 0 : cells.node().clientWidth - (isTotal(view.selected) ? BADGE : 0);
  const names = shorten(results.map(keyLabel), room, 14);
  setText(cells, (_, i) => names[i]);
  const chosen = selection.has("at") ? "Chosen window" : isZoomed() ? "End of the range" : null;
  const when = chosen ?? (results.some(result => result.window_end) ? "Latest window" : "Whole input");
  setText(select("#keys-note"), results.length ? `${when}, with ${figureName}` : "");
  const more = `${results.length} of ${grouped(view.keys_matching)} keys. Search to find the others.`;
  setText(select("#keys-more"), !results.length ? (selection.has("search") ? "No key matches." : "No key has a result by then.") : view.keys_matching > results.length ? more : "");
}

/** With every digit, since that is where methods differ. */
export function drawMethods(view, focus) {
  const results = view.by_method.length > 1 ? view.by_method : [];
  select("#methods-card").property("hidden", !results.length);
  const columns = [["Q1", "q1"], ["Median", "median"], ["Q3", "q3"]].map(([name, member]) => ({
    name,
    text: result => result[member],
    differs: result => result[member] !== focus[member],
  }));
  drawRows(select("#methods"), results, {
    id: result => result.method,
    columns,
    isSelected: result => result === focus,
    isBehind: false,
    onPick: result => change({ method: result.method }),
  });
  setText(d3.selectAll("#methods button").select(".name"), result => result.method);
  const differ = results.some(result => columns.some(column => column.differs(result)));
  setText(select("#methods-note"), differ ? `Bold where they differ from ${focus.method}` : "All agree on this window");
}
