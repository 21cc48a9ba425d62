// Shortens the names of keys so that they still differ.

/** A piece is a word with the signs after it. A long word, such as a hash, makes several. */
const PIECE = /[\p{L}\p{N}]{1,12}[^\p{L}\p{N}]{0,3}|[^]/gu;

const ruler = document.createElement("canvas").getContext("2d");

/** The pixels that a name takes in bold, at a font size. */
export function widthOf(name, size) {
  ruler.font = `650 ${size}px Inter, system-ui, sans-serif`;
  return ruler.measureText(name).width;
}

/**
 * Fits each name into `room` pixels. The pieces at which it parts from another name go last; before
 * them go those that most others have too, starting far from such a fork.
 */
export function shorten(names, room, size) {
  const pieces = names.map(name => name.match(PIECE) ?? []);
  const owners = d3.rollup(pieces.flatMap(own => [...new Set(own)]), all => all.length, piece => piece);
  return pieces.map((own, n) => {
    if (widthOf(names[n], size) <= room) return names[n];
    const forks = new Set(pieces.map(other => own.findIndex((piece, i) => piece !== other[i])).filter(i => i >= 0));
    const anchors = forks.size ? [...forks] : [0, own.length - 1];
    // What comes just before a fork names it, as "host-" does in "host-7".
    const distance = i => d3.min(anchors, anchor => (i <= anchor ? anchor - i : 2 * (i - anchor)));
    const order = d3.sort(d3.range(own.length), i => forks.has(i), i => -owners.get(own[i]), i => -distance(i));
    const without = count => {
      const gone = new Set(order.slice(0, count));
      return own.map((piece, i) => (!gone.has(i) ? piece : gone.has(i - 1) ? "" : "…")).join("").replace(/\.+…/g, "…");
    };
    const count = d3.bisector(each => -widthOf(without(each), size)).left(d3.range(own.length), -room);
    return without(Math.min(count, own.length - 1));
  });
}
