const MAX_SUGGESTIONS = 4;
/** Longer text is no slip of an id, and would take long to compare. */
const MAX_COMPARED_LENGTH = 64;
/** A name is near while this share of the typed letters, or less, must change. */
const MAX_CHANGED_SHARE = 0.4;
/** A name that is this much longer ranks as one edit further, so that a codec comes before its library layouts. */
const LETTERS_PER_EDIT = 6;

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

/**
 * The edits, a swap of neighbours among them, that turn `typed` into `name`. Letters of `name` before
 * and after the match cost only a fraction, so that a part of a name finds it.
 */
function distance(typed: string, name: string): number {
  const outside = 1 / MAX_COMPARED_LENGTH;
  const rows = [Array.from({ length: name.length + 1 }, (_, column) => column * outside)];
  for (let row = 1; row <= typed.length; row++) {
    const [above, costs] = [rows[row - 1], [row]];
    for (let column = 1; column <= name.length; column++) {
      const isSwap =
        row > 1 && column > 1 && typed[row - 1] === name[column - 2] && typed[row - 2] === name[column - 1];
      costs[column] = Math.min(
        above[column - 1] + (typed[row - 1] === name[column - 1] ? 0 : 1),
        above[column] + 1,
        costs[column - 1] + (row === typed.length ? outside : 1),
        isSwap ? rows[row - 2][column - 2] + 1 : Infinity,
      );
    }
    rows.push(costs);
  }
  return rows[typed.length][name.length];
}

/** The few ids, nearest first, that `typed` may be a slip for or a part of. Each id comes with its other names. */
export function nearestIds(
  typed: string,
  named: readonly (readonly [id: string, ...names: string[]])[],
): string[] {
  const letters = lettersOf(typed).slice(0, MAX_COMPARED_LENGTH);
  const scored = named.flatMap((names) =>
    names
      .map(lettersOf)
      .map((name) => ({ id: names[0], length: name.length, cost: distance(letters, name) })),
  );
  const least = Math.min(...scored.map(({ cost }) => cost));
  // Only the names that need the fewest edits: any further one is noise beside them.
  const limit = Math.min(MAX_CHANGED_SHARE * letters.length, Math.floor(least));
  const near = scored
    .filter(({ cost }) => letters !== '' && Math.floor(cost) <= limit)
    .sort((left, right) => left.cost - right.cost + (left.length - right.length) / LETTERS_PER_EDIT);
  return [...new Set(near.map(({ id }) => id))].slice(0, MAX_SUGGESTIONS);
}
