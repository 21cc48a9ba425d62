// Says how things stand: the connection, the caps, and messages that were skipped.

import { grouped, setText } from "./records.js";

/** `view` is the last reply, if there was one; `failure` says why there is none newer. */
export function drawNotices(view, failure) {
  const problem = failure ?? view?.problem;
  const [label, kind] = problem
    ? ["Connection lost", "lost"]
    : view.state === "live"
      ? ["Live", "live"]
      : ["Loading", ""];
  d3.select("#state").attr("class", kind).call(setText, label);
  setText(d3.select("#input"), view?.input ?? "");

  const stale = view?.selected ? " What you see may be out of date." : "";
  const notices = problem ? [["lost", `${problem}${stale} Trying again.`]] : [];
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
      `The cap of ${grouped(series.limit)} series is reached: some keys are not shown.`,
    bytes.dropped_results > 0 &&
      `The cap of ${bytes.limit / 2 ** 20} MiB of results is reached: the oldest are no longer shown.`,
    foreign > 0 &&
      (foreign === "1"
        ? "Skipped 1 message that is not a result."
        : `Skipped ${grouped(foreign)} messages that are not results.`),
  ].filter(Boolean);
}
