import { comparedLayouts } from '../../../src/core/analysis/compare';
import { printTable, verdict } from '../report';
import { type Figures, gapsOnly } from './contender';
import { SCALAR_DECODERS, SIMD_DECODERS, native } from './fastpfor';

/** By the name of a contender. A peer that was skipped has none. */
export type Results = Partial<Record<string, Figures>>;

const MAX_NS_PER_VALUE = 25;
const MAX_NATIVE_RATIO = 2;
const LEAST_JAVASCRIPT_RATIO = 3;
const JAVASCRIPT_PEERS = ['npm varint', 'npm fastintcompression'];

/** Native ns a value for codecs that FastPFor lacks, on a machine where its Simple-9 takes 1.4 to 1.8. */
const REFERENCE_NS = { gamma: 3.3, 'elias-fano': 4, 'bic:code=binary': 6, bic: 9 };
const REFERENCE_SIMPLE9_NS = 1.6;

/** NaN stands for a figure that was not measured, and passes through any arithmetic. */
function show(figure: number): string {
  return Number.isNaN(figure) ? '–' : figure.toFixed(2);
}

function judge(ratio: number, isMet: boolean): string {
  return Number.isNaN(ratio) ? 'not measured' : verdict(isMet);
}

export class DecodeTables {
  constructor(private readonly results: Results) {}

  print(): void {
    this.printCodecs();
    this.printNativeTargets();
    this.printJavaScriptTarget();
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
      ['layout', 'bits a value', 'gaps only', 'ids', `at most ${MAX_NS_PER_VALUE}`],
      comparedLayouts().map(({ spec }) => [
        `\`${spec}\``,
        show(this.bits(spec)),
        show(this.ns(gapsOnly(spec))),
        show(this.ns(spec)),
        verdict(this.ns(spec) <= MAX_NS_PER_VALUE),
      ]),
    );
  }

  private printNativeTargets(): void {
    const row = (spec: string, against: string, nativeNs: number, nativeBits = NaN) => {
      const ratio = this.storedNs(spec) / nativeNs;
      const figures = [nativeBits, nativeNs, this.storedNs(spec), ratio].map(show);
      return [
        `\`${spec}\``,
        against,
        ...figures,
        judge(ratio, ratio <= MAX_NATIVE_RATIO),
        show(this.ns(spec) / nativeNs),
      ];
    };
    const scale = this.ns(native('simple9')) / REFERENCE_SIMPLE9_NS;
    printTable(
      'Against native scalar decoders, which leave gaps unsummed',
      [
        'layout',
        'against',
        'its bits',
        'its ns',
        'own ns',
        'ratio',
        `at most ${MAX_NATIVE_RATIO}`,
        'ratio, own gaps summed',
      ],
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

  private printJavaScriptTarget(): void {
    printTable(
      'VByte against JavaScript peers, gaps only',
      ['peer', 'its bits', 'its ns', 'own ns', 'times as fast', `at least ${LEAST_JAVASCRIPT_RATIO}`],
      JAVASCRIPT_PEERS.map((peer) => {
        const ratio = this.ns(peer) / this.storedNs('vbyte');
        const figures = [this.bits(peer), this.ns(peer), this.storedNs('vbyte'), ratio].map(show);
        return [peer, ...figures, judge(ratio, ratio >= LEAST_JAVASCRIPT_RATIO)];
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
      'Against SIMD decoders, with no target',
      ['peer', 'its bits', 'its ns', 'nearest layout', 'own ns', 'ratio'],
      [
        ...Object.entries(SIMD_DECODERS).map(([decoder, spec]) => row(native(decoder), spec)),
        row('npm roaring', 'roaring'),
      ],
    );
  }
}
