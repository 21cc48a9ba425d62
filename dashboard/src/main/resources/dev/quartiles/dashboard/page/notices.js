// Says how things stand: whether results still come, the connection, the caps, and skipped messages.

import { setText } from "./records.js";
import { duration, grouped } from "./words.js";

const LIVE_MILLIS = 180000;

/** The word at the top, its colour, and a sentence if something is wrong. */
function standing(view, failure) {
  const stale = view?.selected ? " What you see may be out of date." : "";
  if (failure) return ["Connection lost", "lost", `${failure}${stale} Trying again.`];
  if (view.problem) return ["Input lost", "lost", `${view.problem} The job may still be running.${stale} Trying again.`];
  if (view.state !== "live") return ["Loading", ""];
  const { state, age_ms: age, pace_ms: pace, lag_ms: lag } = view.freshness;
  switch (state) {
    case "fresh":
      // Between the results of long windows, nothing shows that the job still runs.
      return age < LIVE_MILLIS ? ["Live", "live"] : [pace > age ? `Next due in ${duration(pace - age)}` : "Next is due", ""];
    case "past":
      return ["Not live", ""];
    case "behind":
      return ["Behind", "behind", `The newest results are for windows that ended ${duration(age + lag)} ago. The job is behind, or its --out-of-order is that long.`];
    case "stopped":
      return [
        "Stopped",
        "stopped",
        `Results have stopped. The newest came ${duration(age)} ago, and one was due every ${duration(pace).replace(/^1 /, "")}. ` +
          `${view.input.startsWith("kafka://") ? "Kafka answers" : "The file is there"}, so the job is down, has finished, or has had no window to close.`,
      ];
    default:
      return ["Waiting", ""];
  }
}

export function drawNotices(view, failure) {
  const [label, kind, sentence] = standing(view, failure);
  d3.select("#state").attr("class", kind).call(setText, label);
  const age = failure ? undefined : view.freshness.age_ms;
  setText(d3.select("#age"), age === undefined ? "" : `${duration(age)} ago`);
  setText(d3.select("#input"), view?.input ?? "");

  const notices = sentence ? [[kind, sentence]] : [];
  for (const text of view ? warnings(view) : []) notices.push(["", text]);
  d3.select("#notices")
    .selectAll("p")
    .data(notices)
    .join("p")
    .attr("class", ([kind]) => kind)
    .call(setText, ([, text]) => text);
}

function warnings({ caps: { series, bytes }, foreign_messages: foreign }) {
  return [
    series.dropped_results > 0 &&
      `The cap of ${grouped(series.limit)} series is reached: some keys are not shown. See --max-series.`,
    bytes.dropped_results > 0 &&
      `The cap of ${Math.round(bytes.limit / 2 ** 20)} MiB of results is reached: the oldest are no longer shown. See --max-memory.`,
    foreign > 0 &&
      (foreign === "1"
        ? "Skipped 1 message that is not a result."
        : `Skipped ${grouped(foreign)} messages that are not results.`),
  ].filter(Boolean);
}
