import type { Work } from '../../../work';
import type { Mismatch } from '../mismatch';
import { choiceThatGives } from '../verify';
import { baseCause, offsetCause } from './base';
import { fieldCause } from './field';
import type { Finding } from './finding';
import { countCause, headerCause, optionCause, reorderingCause, twoOptionsCause } from './layout';
import { orderCause, ruleCause } from './numbers';
import { overflowCause } from './overflow';
import { rewriteCause } from './rewrite';
import { slipCause, stretchCause } from './slip';
import { dropOrRepeatCause, everyDropCause, singleFaultCause } from './splices';
import { transferCause } from './transfer';

type Search = (mismatch: Mismatch) => Work<Finding | undefined>;

/** Beside damage, fewer numbers than this that follow a rule say too little about the bytes. */
const LEAST_VALUES_BESIDE_DAMAGE = 8;

/** Mistakes of the encoder. Several can be true of the same bytes, so the more telling ones come first. */
const MISTAKES: readonly Search[] = [
  baseCause,
  ruleCause,
  everyDropCause,
  transferCause,
  overflowCause,
  offsetCause,
  orderCause,
  fieldCause,
  dropOrRepeatCause,
  rewriteCause,
];
/** These look only at the numbers, and so say nothing of bytes that are damaged or left over. */
const OF_NUMBERS: readonly Search[] = [baseCause, ruleCause, offsetCause, orderCause];

function mistakes(trustsNumbers: boolean): Search[] {
  return MISTAKES.filter((search) => trustsNumbers || !OF_NUMBERS.includes(search));
}

/** Ways in which the bytes are sound, and the layout is what is wrong. */
const RARE_MISREADINGS: readonly Search[] = [headerCause, reorderingCause, twoOptionsCause];

function* firstOf(searches: readonly Search[], mismatch: Mismatch): Work<Finding | undefined> {
  for (const search of searches) {
    const finding = yield* search(mismatch);
    if (finding) return finding;
  }
  return undefined;
}

/** A mistake that the encoder made in writing this very layout. Without `trustsNumbers` no rule for the numbers counts. */
export function findMistake(mismatch: Mismatch, trustsNumbers: boolean): Work<Finding | undefined> {
  return firstOf(mistakes(trustsNumbers), mismatch);
}

/** The one change that, made to a correct encoding, gives exactly the bytes or the numbers found. */
export function* findCause(mismatch: Mismatch): Work<Finding | undefined> {
  const { raw, expected, found, encodings } = mismatch;
  if (found.index === expected.length && found.index === found.values.length) {
    return yield* firstOf([transferCause, fieldCause, rewriteCause], mismatch);
  }
  // If another count alone mends it, an option that has no effect here would seem to be the fix too.
  const recount = raw && (yield* choiceThatGives(raw, expected));
  const isRightSize = encodings?.found.length === encodings?.correct.length;
  const ofEncoder = mistakes(!found.damage || (isRightSize && expected.length >= LEAST_VALUES_BESIDE_DAMAGE));
  const searches = recount ? ofEncoder : [optionCause, ...ofEncoder, ...RARE_MISREADINGS];
  const finding = (recount && countCause(mismatch, raw, recount)) ?? (yield* firstOf(searches, mismatch));
  if (finding) return finding;

  // In a byte code an extra value is also a slip of whole bytes, and the extra value is the better answer.
  const slip = yield* slipCause(mismatch);
  const single = yield* singleFaultCause(mismatch);
  return slip && (slip.bits % 8 !== 0 || !single) && single?.kind !== 'one-value'
    ? slip.finding
    : (single ?? stretchCause(mismatch));
}
