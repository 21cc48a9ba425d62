// The records that the job set aside: how many, why, and a few of them.

import { setText } from "./records.js";
import { counted, duration, grouped } from "./words.js";

const MEANINGS = new Map([
  ["late", "came after their window had closed"],
  ["malformed", "could not be parsed"],
  ["bad_value", "had a value that cannot be used"],
  ["bad_time", "had a time that cannot be used"],
  ["future", "were dated too far ahead"],
  ["too_large", "were too large"],
]);

function summary({ input, state, problem, reasons }) {
  if (problem) return `Rejects cannot be read from ${input}. ${problem}`;
  if (state === "loading" && !reasons.length) return "Counting rejected and late records…";
  if (!reasons.length) return "No record was rejected or late in the last 24 hours.";
  const total = (late, member) => d3.sum(reasons, each => ((each.reason === "late") === late ? each[member] : 0));
  const both = member => `${grouped(total(false, member))} rejected and ${grouped(total(true, member))} late`;
  return `Records: ${both("recent")} in the last 10 minutes; ${both("day")} in 24 hours${state === "loading" ? ", and still counting" : ""}`;
}

export function drawRejects(rejects) {
  const panel = d3.select("#rejects").property("hidden", !rejects);
  if (!rejects) return;
  panel.classed("recent", rejects.reasons.some(each => each.recent > 0)).classed("none", !rejects.reasons.length);
  setText(panel.select("summary"), summary(rejects));
  const reasons = panel
    .selectAll("section")
    .data(rejects.reasons, each => each.reason)
    .join(enter => enter.append("section").call(section => section.append("h2")).call(section => section.append("p").attr("class", "note")));
  setText(reasons.select("h2"), ({ reason, day }) => `${reason}: ${counted(day, "record")}`);
  setText(reasons.select("p"), ({ reason, recent, examples }) =>
    [
      MEANINGS.has(reason) ? `These ${MEANINGS.get(reason)}.` : "",
      `${grouped(recent)} in the last 10 minutes.`,
      examples.length ? "" : "To see examples, name the topic with --rejects.",
    ].join(" ").trim(),
  );
  const examples = reasons
    .selectAll("article")
    .data(each => each.examples)
    .join(enter => enter.append("article").call(article => ["div", "code", "small"].forEach(tag => article.append(tag))));
  setText(examples.select("div"), example => example.message);
  setText(examples.select("code"), example => example.payload);
  setText(examples.select("small"), ({ source, written }) => `${source} · ${duration(rejects.now - written)} ago`);
}
