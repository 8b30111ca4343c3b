import { type ByteSource, readBytes } from '../../bits/source';
import { openEliasFanoArrays } from '../../codecs/set/elias-fano-arrays';
import { BoundedCursor } from '../../decode/bounded-cursor';
import type { Diagnostic } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { type Stream, decodeUntil } from '../../decode/stream';
import type { FileInput, Format, IndexFile } from '../format';
import { IDS_AND_FREQUENCIES, type PartId } from '../parts';
import { type Region, divide } from '../regions';
import { TermNames } from '../term-names';
import { EncodingFinder } from './identify';
import { Lists } from './lists';
import type { Section } from './section';
import { START_BYTES, type Structure, pisaReader, readStructure, structureStream } from './structure';

/** Zero flags and the default parameters. They are no signature, but stock PISA always writes them. */
export const USUAL_START = Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, 9, 8, 9, 8, 7);
const OFFSETS_PER_BATCH = 2 ** 14;

class PisaIndex implements IndexFile {
  readonly format = 'pisa';
  readonly parts = IDS_AND_FREQUENCIES;
  readonly listCount: number;
  readonly universe: number | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly terms: TermNames;
  private readonly lists: Lists;
  private readonly finder: EncodingFinder;

  constructor(
    input: FileInput,
    private readonly structure: Structure,
  ) {
    this.lists = new Lists(input.source, structure);
    this.finder = new EncodingFinder(this.lists);
    this.listCount = this.lists.count;
    this.universe = this.listCount === 0 ? undefined : structure.documents;
    this.diagnostics = structure.problems.map((problem) => ({ severity: 'error', ...problem, index: 0 }));
    this.terms = new TermNames(input);
  }

  nameOf(list: number): string | undefined {
    return this.terms.nameOf(list);
  }

  get title(): string {
    return this.listCount === 0 ? 'PISA index' : `PISA index, ${this.finder.description}`;
  }

  streamOf(list: number, part: PartId): Stream {
    return this.lists.streamOf(list, part, this.finder.encodingOf(list));
  }

  regions(): Region[] {
    return [...divide({ source: this.lists.source }, this.structure.regions), ...this.terms.regions];
  }

  header(): Stream {
    return structureStream(this.lists.source, this.structure);
  }

  verify(): Diagnostic[] {
    return this.structure.sections.flatMap((section) => checkOffsets(this.lists.source, section));
  }
}

/** Decodes all offsets in order, which checks their samples and that they never decrease. */
function checkOffsets(source: ByteSource, { offsets }: Section): Diagnostic[] {
  const cursor = new BoundedCursor(openEliasFanoArrays(pisaReader(source), offsets.shape), offsets.end);
  const out = new Sink();
  while (!cursor.done) {
    out.values.truncate(0);
    decodeUntil(cursor, out, cursor.index + OFFSETS_PER_BATCH);
  }
  return out.diagnostics.map((found) => ({
    ...found,
    message: `In the offsets of the lists: ${found.message}`,
  }));
}

export const PISA_FORMAT: Format = {
  id: 'pisa',
  siblings: ['terms'],
  open(input) {
    const start = readBytes(input.source, 0, START_BYTES);
    if (start.length < START_BYTES) return undefined;
    const structure = readStructure(input.source);
    // With another start, only a structure that fits the file to the byte is proof enough.
    const isUsual = start.every((byte, at) => byte === USUAL_START[at]);
    return isUsual || structure.problems.length === 0 ? new PisaIndex(input, structure) : undefined;
  },
};
