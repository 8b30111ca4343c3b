import { type Int, add, subtract, zigzagDecode } from '../../integers';
import type { Code } from './code';

/** The places of the parts in a form, and in a posting. */
export const [ID, FREQUENCY, POSITION] = [0, 1, 2];

/** Follows the numbers of a list, and knows which part each belongs to and what it stands for. */
export class Walk {
  /** The part of the next number. */
  next = ID;
  /** The number of postings that are complete. */
  postings = 0;
  positionsLeft = 0;
  /** Of the latest number: the value before it and the gap from there, where it is stored as a gap. */
  previous: Int = 0;
  gap: Int | undefined = undefined;
  frequency: Int = 1;
  private id: Int | undefined = undefined;
  private position: Int | undefined = undefined;

  constructor(
    private readonly code: Code,
    /** For parts that are stored in turn: the number of ids that are still to come. */
    private idsLeft?: number,
  ) {
    if (idsLeft === 0) this.next = FREQUENCY;
  }

  get isInTurn(): boolean {
    return this.idsLeft !== undefined;
  }

  copy(): Walk {
    return Object.assign(new Walk(this.code), this);
  }

  /** Takes a number of the part `next`, and returns its value. */
  take(stored: Int): Int {
    const { next, code } = this;
    if (next === ID) {
      if (this.idsLeft === undefined || --this.idsLeft === 0) this.next = FREQUENCY;
      if (this.idsLeft !== undefined) this.postings = this.idsLeft === 0 ? 0 : this.postings + 1;
      return (this.id = this.summed(stored, this.id));
    }
    this.gap = undefined;
    if (next === FREQUENCY) {
      this.frequency = code.form.options.freqs === 'plain' ? stored : this.unbiased(stored);
      this.position = undefined;
      this.positionsLeft = code.hasPositions ? Math.max(0, Number(this.frequency)) : 0;
      this.moveOn();
      return this.frequency;
    }
    this.positionsLeft--;
    this.moveOn();
    if (code.form.options.positions === 'plain') return this.unbiased(stored);
    return (this.position = this.summed(stored, this.position));
  }

  private moveOn(): void {
    if (this.positionsLeft > 0) this.next = POSITION;
    else {
      this.postings++;
      this.next = this.idsLeft === undefined ? ID : FREQUENCY;
    }
  }

  private unbiased(stored: Int): Int {
    const { bias, zigzag } = this.code.transform;
    const number = bias ? subtract(stored, bias) : stored;
    return zigzag === 'on' ? zigzagDecode(number) : number;
  }

  private summed(stored: Int, previous: Int | undefined): Int {
    const { gaps } = this.code.transform;
    const number = this.unbiased(stored);
    if (gaps === 'none' || (gaps === 'diff-1' && previous === undefined)) {
      this.gap = undefined;
      return number;
    }
    this.previous = previous ?? 0;
    this.gap = gaps === 'diff' ? number : add(number, 1);
    return add(this.previous, this.gap);
  }
}
