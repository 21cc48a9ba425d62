// Shortens the names of keys so that they still differ.

/** A piece is a word with the signs after it. A long word, such as a hash, makes several. */
const PIECE = /[\p{L}\p{N}]{1,10}[^\p{L}\p{N}]{0,3}|[^]/gu;

/** Leaves out of each name what most others have too, until it has at most `most` characters. */
export function shorten(names, most) {
  const pieces = names.map(name => name.match(PIECE) ?? []);
  const owners = d3.rollup(pieces.flatMap(own => [...new Set(own)]), all => all.length, piece => piece);
  return pieces.map((own, n) => {
    if (names[n].length <= most) return names[n];
    const forks = new Set(pieces.map(other => own.findIndex((piece, i) => piece !== other[i])));
    const fromMiddle = i => Math.abs(i - own.length / 2);
    const order = d3.sort(d3.range(own.length), i => forks.has(i), i => -owners.get(own[i]), fromMiddle);
    const without = count => {
      const gone = new Set(order.slice(0, count));
      return own.map((piece, i) => (!gone.has(i) ? piece : gone.has(i - 1) ? "" : "…")).join("");
    };
    const count = d3.bisector(each => -without(each).length).left(d3.range(own.length), -most);
    return without(Math.min(count, own.length - 1));
  });
}

/** About how many characters of a name fit into an element. */
export const roomIn = element => Math.floor(element.getBoundingClientRect().width / (0.56 * parseFloat(getComputedStyle(element).fontSize)));
