import { comparedLayouts } from '../../../src/core/analysis/compare';
import { printTable } from '../report';
import { type Figures, gapsOnly } from './contender';
import { SCALAR_DECODERS, SIMD_DECODERS, native } from './fastpfor';

/** By the name of a contender. A peer that was skipped has none. */
export type Results = Partial<Record<string, Figures>>;

const JAVASCRIPT_PEERS = ['npm varint', 'npm fastintcompression'];

/** Native ns a value for codecs that FastPFor lacks, on a machine where its Simple-9 takes 1.4 to 1.8. */
const REFERENCE_NS = { gamma: 3.3, 'elias-fano': 4, 'bic:code=binary': 6, bic: 9 };
const REFERENCE_SIMPLE9_NS = 1.6;

/** NaN stands for a figure that was not measured, and passes through any arithmetic. */
function show(figure: number): string {
  return Number.isNaN(figure) ? '–' : figure.toFixed(2);
}

export class DecodeTables {
  constructor(private readonly results: Results) {}

  print(): void {
    this.printCodecs();
    this.printNativePeers();
    this.printJavaScriptPeers();
    this.printOtherPeers();
  }

  private ns(name: string): number {
    return this.results[name]?.nsPerValue ?? NaN;
  }

  private bits(name: string): number {
    return this.results[name]?.bitsPerValue ?? NaN;
  }

  /** The time to get what the codec stores: gaps, or the ids themselves. */
  private storedNs(spec: string): number {
    return this.results[gapsOnly(spec)]?.nsPerValue ?? this.ns(spec);
  }

  private printCodecs(): void {
    printTable(
      'Every codec, in ns a value',
      ['layout', 'bits a value', 'gaps only', 'ids'],
      comparedLayouts().map(({ spec }) => [
        `\`${spec}\``,
        show(this.bits(spec)),
        show(this.ns(gapsOnly(spec))),
        show(this.ns(spec)),
      ]),
    );
  }

  private printNativePeers(): void {
    const row = (spec: string, against: string, nativeNs: number, nativeBits = NaN) => {
      const ratio = this.storedNs(spec) / nativeNs;
      const figures = [nativeBits, nativeNs, this.storedNs(spec), ratio].map(show);
      return [`\`${spec}\``, against, ...figures, show(this.ns(spec) / nativeNs)];
    };
    const scale = this.ns(native('simple9')) / REFERENCE_SIMPLE9_NS;
    printTable(
      'Against native scalar decoders, which leave gaps unsummed',
      ['layout', 'against', 'its bits', 'its ns', 'own ns', 'ratio', 'ratio, own gaps summed'],
      [
        ...SCALAR_DECODERS.map((spec) =>
          row(spec, 'FastPFor', this.ns(native(spec)), this.bits(native(spec))),
        ),
        ...Object.entries(REFERENCE_NS).map(([spec, ns]) =>
          row(spec, `${ns} ns × ${show(scale)}`, ns * scale),
        ),
      ],
    );
  }

  private printJavaScriptPeers(): void {
    printTable(
      'VByte against JavaScript peers, gaps only',
      ['peer', 'its bits', 'its ns', 'own ns', 'times as fast'],
      JAVASCRIPT_PEERS.map((peer) => {
        const ratio = this.ns(peer) / this.storedNs('vbyte');
        const figures = [this.bits(peer), this.ns(peer), this.storedNs('vbyte'), ratio].map(show);
        return [peer, ...figures];
      }),
    );
  }

  private printOtherPeers(): void {
    const row = (peer: string, spec: string) => {
      const own = this.storedNs(spec);
      return [
        peer,
        show(this.bits(peer)),
        show(this.ns(peer)),
        `\`${spec}\``,
        show(own),
        show(own / this.ns(peer)),
      ];
    };
    printTable(
      'Against SIMD decoders',
      ['peer', 'its bits', 'its ns', 'nearest layout', 'own ns', 'ratio'],
      [
        ...Object.entries(SIMD_DECODERS).map(([decoder, spec]) => row(native(decoder), spec)),
        row('npm roaring', 'roaring'),
      ],
    );
  }
}
