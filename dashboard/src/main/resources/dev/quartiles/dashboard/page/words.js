// Numbers and lengths of time, short enough to read at a glance.

const UNITS = [["day", 86400000], ["hour", 3600000], ["minute", 60000], ["second", 1000]];

export const grouped = count => BigInt(count).toLocaleString("en");
export const counted = (count, noun) => `${grouped(count)} ${noun}${Number(count) === 1 ? "" : "s"}`;

/** About four digits of a number's text. */
export function rounded(text) {
  const value = Number(text);
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return d3.format(".3~e")(value).replace("+", "");
  if (size >= 1e6) return d3.format(".4~s")(value).replace("G", "B");
  return d3.format(size >= 1000 ? ",.0f" : ",.4~r")(value);
}

/** In the largest unit that the time holds twice, or just once. */
export function duration(millis) {
  const [name, unit] = UNITS.find(([, each]) => millis >= 2 * each || Number(millis) === each) ?? UNITS.at(-1);
  return counted(Math.floor(millis / unit), name);
}

/** A percentile's name, given its percent. */
export const percentName = percent => ({ 0: "min", 25: "Q1", 50: "median", 75: "Q3", 100: "max" })[Number(percent)] ?? `p${percent}`;

/** A figure beside the usual one: as a factor or in percent, or as a difference where signs forbid. */
function amount(usual, found) {
  if (!(usual > 0 && found > 0)) return found === usual ? "±0" : (found > usual ? "+" : "") + rounded((found - usual).toPrecision(2));
  const factor = found / usual;
  if (factor >= 1.95) return `×${rounded(factor.toPrecision(2))}`;
  return Math.abs(factor - 1) < 0.005 ? "±0" : d3.format("+.0%")(factor - 1);
}

/** Names the figure that changed, unless it is the median. */
export function changeLabel({ percent, usual, found }) {
  return `${percent === "50" ? "" : `${percentName(percent)} `}${amount(Number(usual), Number(found))}`;
}
