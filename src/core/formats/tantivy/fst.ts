import { lastPassing } from '../../codecs/shared/directory-cursor';
import { MAX_NAME_BYTES } from '../term-names';
import type { ByteRange } from './byte-range';

/**
 * The finite state transducer that maps each term to its ordinal: the outputs on a term's path add up to it.
 * A node is addressed by its last byte, and is read backwards from there.
 *
 *     [ u64 version ] [ u64 type ] [ node ] … [ root ] [ u64 terms ] [ u64 root address ]
 *
 *     one edge, to the node before                                              [input] 11 common input
 *     one edge                                 [output] [distance]      [sizes] [input] 10 common input
 *     any number   [final output] [outputs] [distances] [inputs] [table] [sizes] [count] 0 final count
 */
const COMMON_INPUTS = 'te/oasripcnw.hlm-du012g=:bf3y5&_4v9678k%?xCDASFIBEjPTzRNM+LOqHG';
/** The node with no edges that ends a term is not stored. */
const FINAL_LEAF = 0;
/** From version 2, a node with more edges than this has a table of 256 bytes to find one by its input. */
const MAX_EDGES_WITHOUT_TABLE = 32;

interface Edge {
  readonly input: number;
  readonly output: number;
  readonly target: number;
}

export class Fst {
  private readonly hasTables: boolean;
  private readonly root: number;

  constructor(private readonly bytes: ByteRange) {
    this.hasTables = bytes.word(0, 8) >= 2;
    this.root = bytes.word(bytes.length - 8, 8);
  }

  /** The term with that ordinal, cut at `MAX_NAME_BYTES`. Throws `Damage`. */
  termAt(ordinal: number): Uint8Array {
    const term: number[] = [];
    let rest = ordinal;
    for (let node = this.root; node !== FINAL_LEAF && term.length < MAX_NAME_BYTES;) {
      const state = this.bytes.word(node, 1);
      const edge = state >= 0x80 ? this.onlyEdge(node, state) : this.edgeTowards(rest, node, state);
      if (!edge) break;
      term.push(edge.input);
      rest -= edge.output;
      node = edge.target;
    }
    return Uint8Array.from(term);
  }

  private onlyEdge(node: number, state: number): Edge {
    const { bytes } = this;
    const common = state & 0x3f;
    const inputAt = common === 0 ? node - 1 : node;
    const input = common === 0 ? bytes.word(inputAt, 1) : COMMON_INPUTS.charCodeAt(common - 1);
    if (state >= 0xc0) return { input, output: 0, target: inputAt - 1 };

    const { distanceBytes, outputBytes } = this.sizesAt(inputAt - 1);
    const distanceAt = inputAt - 1 - distanceBytes;
    const start = distanceAt - outputBytes;
    const target = targetOf(start, bytes.word(distanceAt, distanceBytes));
    return { input, output: bytes.word(start, outputBytes), target };
  }

  /** The last edge whose output is not above `rest`; undefined where the term ends at this node. */
  private edgeTowards(rest: number, node: number, state: number): Edge | undefined {
    const { bytes } = this;
    const isFinal = (state & 0x40) !== 0;
    const countAt = (state & 0x3f) === 0 ? node - 1 : node;
    let count = countAt === node ? state & 0x3f : bytes.word(countAt, 1);
    // A count of 1 always fits the state byte, so in a byte of its own it stands for 256.
    if (countAt !== node && count === 1) count = 256;
    if (count === 0 || (isFinal && rest === 0)) return undefined;

    const { distanceBytes, outputBytes } = this.sizesAt(countAt - 1);
    const inputsEnd = countAt - 1 - (this.hasTables && count > MAX_EDGES_WITHOUT_TABLE ? 256 : 0);
    const distancesEnd = inputsEnd - count;
    const outputsEnd = distancesEnd - count * distanceBytes;
    const start = outputsEnd - (count + (isFinal ? 1 : 0)) * outputBytes;
    const element = (end: number, size: number, edge: number): number =>
      bytes.word(end - (edge + 1) * size, size);

    const edge = lastPassing(0, count - 1, (at) => element(outputsEnd, outputBytes, at) <= rest);
    return {
      input: element(inputsEnd, 1, edge),
      output: element(outputsEnd, outputBytes, edge),
      target: targetOf(start, element(distancesEnd, distanceBytes, edge)),
    };
  }

  private sizesAt(offset: number): { distanceBytes: number; outputBytes: number } {
    const sizes = this.bytes.word(offset, 1);
    return { distanceBytes: sizes >>> 4, outputBytes: sizes & 0xf };
  }
}

function targetOf(nodeStart: number, distance: number): number {
  return distance === 0 ? FINAL_LEAF : nodeStart - distance;
}
