/** What a partition's entries in the directory are taken to cost. */
export const PARTITION_OVERHEAD_BITS = 64;
/** ε1 bounds the cost of an edge, and ε2 spaces the budgets. The result is within (1 + ε1)(1 + ε2) of the least size. */
const LONGEST_EDGE_EPSILON = 0.03;
const BUDGET_EPSILON = 0.3;

/** The bits of a partition of `count` values in a range of `universe`, without its overhead. */
export type PartitionBits = (count: number, universe: number) => number;

function budgetsUpTo(wholeCost: number, leastCost: number): number[] {
  const budgets = [];
  for (let budget = leastCost; budget < leastCost / LONGEST_EDGE_EPSILON;) {
    budgets.push(budget);
    if (budget >= wholeCost) break;
    budget = Math.floor(budget * (1 + BUDGET_EPSILON));
  }
  return budgets;
}

/**
 * The index after each partition, for values within `[base, base + universe)`.
 *
 * The best cuts are a shortest path over the positions 0..n, where an edge is a partition. Of the edges that
 * leave a position, only the first to reach each of a few budgets is tried. A budget's edge ends further right
 * as its start moves right, so the search takes linear time.
 */
export function optimalEnds(
  values: Float64Array,
  base: number,
  universe: number,
  bitsOf: PartitionBits,
): number[] {
  const count = values.length;
  const wholeCost = bitsOf(count, universe) + PARTITION_OVERHEAD_BITS;
  if (wholeCost <= 2 * PARTITION_OVERHEAD_BITS) return [count];
  const budgets = budgetsUpTo(wholeCost, bitsOf(1, 1) + PARTITION_OVERHEAD_BITS);
  const edgeEnds = new Uint32Array(budgets.length);
  const leastCosts = new Float64Array(count + 1).fill(wholeCost);
  const cameFrom = new Uint32Array(count + 1);
  leastCosts[0] = 0;

  for (let start = 0; start < count; start++) {
    const below = start === 0 ? base - 1 : values[start - 1];
    let end = start + 1;
    for (let edge = 0; edge < budgets.length; edge++) {
      for (end = Math.max(end, edgeEnds[edge]); ; end++) {
        const cost = bitsOf(end - start, values[end - 1] - below) + PARTITION_OVERHEAD_BITS;
        if (leastCosts[start] + cost < leastCosts[end]) {
          leastCosts[end] = leastCosts[start] + cost;
          cameFrom[end] = start;
        }
        if (end === count || cost >= budgets[edge]) break;
      }
      edgeEnds[edge] = end;
    }
  }

  const ends = [];
  for (let end = count; end > 0; end = cameFrom[end]) ends.push(end);
  return ends.reverse();
}
