// Numbers and lengths of time, short enough to read at a glance.

const UNITS = [["day", 86400000], ["hour", 3600000], ["minute", 60000], ["second", 1000]];

export const grouped = count => BigInt(count).toLocaleString("en");
export const counted = (count, noun) => `${grouped(count)} ${noun}${Number(count) === 1 ? "" : "s"}`;

/** About four digits of a number's text. */
export function rounded(text) {
  const value = Number(text);
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return d3.format(".4~e")(value).replace("+", "");
  if (size >= 1e6) return d3.format(".4~s")(value).replace("G", "B");
  return d3.format(size >= 1000 ? ",.0f" : ",.4~r")(value);
}

/** In the largest unit that the time holds twice, or just once. */
export function duration(millis) {
  const [name, unit] = UNITS.find(([, each]) => millis >= 2 * each || Number(millis) === each) ?? UNITS.at(-1);
  return counted(Math.floor(millis / unit), name);
}

/** A median beside the usual one: as a factor or in percent, or as a difference where signs forbid. */
export function changeLabel({ usual, found }) {
  const factor = found / usual;
  if (!(usual > 0 && found > 0)) return Number(found) === Number(usual) ? "±0" : (found - usual > 0 ? "+" : "") + rounded(found - usual);
  return factor >= 2 ? `×${rounded(factor.toPrecision(2))}` : d3.format("+.0%")(factor - 1);
}
