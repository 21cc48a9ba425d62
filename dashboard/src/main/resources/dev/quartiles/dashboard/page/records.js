// Reading result records and putting them into words. Text from a record only ever reaches the
// page through textContent and attribute setters, never as markup.

import { grouped } from "./words.js";

/** Parses JSON with every number left as its text: a double would lose digits of a long. */
export function parseExact(json) {
  const token = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;
  return JSON.parse(json.replace(token, (text, number) => (number ? `"${number}"` : text)));
}

export const isEarly = result => result.timing === "early";
export const hasWhiskers = result => "whisker_low" in result;
export const windowId = result => `${result.window_start}/${result.window_end}`;
export const keyId = key => JSON.stringify(Object.entries(key).sort());

/** Date.parse does not know offsets with seconds, which zones had before standard time. */
export function millis(time) {
  const [, head, sign, seconds] = /^(.*([+-])\d\d:\d\d):(\d\d)$/.exec(time) ?? [];
  return head ? Date.parse(head) - Number(sign + seconds) * 1000 : Date.parse(time);
}

/** Any key can have a total's text, so a total also gets the class `total`, which draws a badge. */
export const isTotal = series => series.rolled_up?.length > 0;
export const levelLabel = fields => (fields.length ? `Total over ${fields.join(", ")}` : "Whole keys");

/** Names a result or the selected series. */
export function keyLabel(series) {
  const parts = Object.values(series.key).map(part => part ?? "(none)");
  if (isTotal(series)) parts.push(levelLabel(series.rolled_up));
  return parts.length ? parts.join(" · ") : "All records";
}

/** A time's parts as written, so the page shows the job's zone and not the browser's. */
export function timeParts(time) {
  const [, date, clock, offset] = /^(.+)T([\d:.]+)(.+)$/.exec(time);
  return { date, clock, zone: offset === "Z" ? "UTC" : `UTC${offset}` };
}

export function windowLabel(result) {
  if (!result.window_end) return "Whole input";
  const from = timeParts(result.window_start);
  const to = timeParts(result.window_end);
  // Only its offsets tell the two ends of a repeated hour apart.
  if (from.zone !== to.zone && from.date === to.date) return `${from.date} ${from.clock} ${from.zone} – ${to.clock}`;
  if (from.clock === "00:00:00" && to.clock === "00:00:00") return `${from.date} – ${to.date}`;
  return `${from.date} ${from.clock} – ${to.date === from.date ? "" : `${to.date} `}${to.clock}`;
}

export function zonedWindowLabel(result) {
  const zone = result.window_end ? ` ${timeParts(result.window_end).zone}` : "";
  return windowLabel(result) + zone;
}

export function timingLabel(result) {
  const timing = { early: "early", on_time: "closed", late: "corrected" }[result.timing];
  return result.timing === "on_time" ? timing : `${timing}, revision ${result.revision}`;
}

/** The percentiles that any of the results has, lowest first; the highest few if there are many. */
export function percentsOf(results, most) {
  const percents = new Set(results.flatMap(result => Object.keys(result.percentiles ?? {})));
  return [...percents].sort((a, b) => a - b).slice(-most);
}

const MOST_PERCENTILES = 12;

/** The numbers that the results have, each as a name and a function from a result to its text. */
export function figuresOf(results, format = String) {
  const shown = number => (number ? format(number) : "–");
  const member = (name, id, quartile = false) => ({ name, quartile, text: r => shown(r[id]) });
  const count = (name, id) => ({ name, text: r => (id in r ? grouped(r[id]) : "–") });
  const main = [
    member("Min", "min"),
    member("Q1", "q1", true),
    member("Median", "median", true),
    member("Q3", "q3", true),
    member("Max", "max"),
    member("IQR", "iqr"),
    count("Count", "count"),
  ];
  const percentiles = percentsOf(results, MOST_PERCENTILES).map(percent => ({
    name: `p${percent}`,
    text: r => shown(r.percentiles?.[percent]),
  }));
  const whiskers = [
    member("Low whisker", "whisker_low"),
    member("High whisker", "whisker_high"),
    count("Low outliers", "outliers_low"),
    count("High outliers", "outliers_high"),
  ];
  return { main, percentiles, whiskers: results.some(hasWhiskers) ? whiskers : [] };
}

/** Fills a description list with one result's figures. */
export function listFigures(list, figures, result) {
  list
    .selectAll("div")
    .data(figures)
    .join(enter => {
      const item = enter.append("div");
      item.append("dt");
      item.append("dd");
      return item;
    })
    .classed("quartile", figure => figure.quartile)
    .call(item => setText(item.select("dt"), figure => figure.name))
    .call(item => setText(item.select("dd"), figure => figure.text(result)));
}

/** Leaves unchanged text alone, so that a refresh does not undo what the reader has selected. */
export function setText(selection, text) {
  selection.each(function (datum, index) {
    const wanted = typeof text === "function" ? text(datum, index) : text;
    if (this.textContent !== wanted) this.textContent = wanted;
  });
}
