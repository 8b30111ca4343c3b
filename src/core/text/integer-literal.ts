import { type Int, MAX_UINT64, normalize } from '../integers';
import { problemWith, type Token } from './problem';

const MIN_INT64 = -(2n ** 63n);
/** More digits than any 64-bit value has, even in binary with separators. */
const LONGEST_LITERAL = 200;

/** Type suffixes of C, Java, JavaScript and Rust. */
const SUFFIX = String.raw`(?:_?(?:[ui](?:8|16|32|64|128|size)|ui64|u?l{1,2}|l{1,2}u|uz?|n))?`;
const DIGIT_SEPARATORS = /[_'’\u2009\u202f]/g;
const digits = (set: string): string => String.raw`[${set}]+(?:(?:_+|['’\u2009\u202f])[${set}]+)*`;
const DECIMAL = digits('0-9');

const PLAIN = /^(?:0|[1-9]\d{0,14})$/;
const INTEGER = new RegExp(
  `^(0x_?${digits('0-9a-f')}|0b_?${digits('01')}|0o_?${digits('0-7')}|${DECIMAL})${SUFFIX}$`,
  'i',
);
const FLOAT = /^(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const THOUSANDS_OR_FRACTION = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED_BY_COMMAS = /^[1-9]\d{0,2}(?:,\d{3}){2,}$/;
const SIGN = /^[-+−]/;
const MISSING_VALUE = /^(?:n\/?a|<na>|nan|null|none|nil|-?inf|[-?]|#[A-Z/0]+[!?]?)$/i;

export function isEllipsis(text: string): boolean {
  return text === '...' || text === '…';
}

/** What programs and spreadsheets print in place of a number. */
export function isPlaceholder(text: string): boolean {
  return isEllipsis(text) || MISSING_VALUE.test(text);
}

/** Whether this is meant as a number, though it may be one that `readInteger` refuses. */
export function looksNumeric(text: string): boolean {
  if (PLAIN.test(text)) return true;
  if (text.length > LONGEST_LITERAL) return false;
  const bare = text.replace(SIGN, '').replace(/^[$€£]|[%€]$/g, '');
  return INTEGER.test(bare) || FLOAT.test(bare) || /^\d{1,3}(?:\.\d{3})+$/.test(bare);
}

/** NumPy and spreadsheets write whole numbers as 5.0 or 5.000e+00. Worked out on digits, to stay exact. */
function wholeValueOfFloat(token: Token, [, whole, fraction = '', exponent = '0']: string[]): bigint {
  const shift = Number(exponent) - fraction.length;
  const mantissa = BigInt(whole + fraction);
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift < 0 && mantissa % scale !== 0n) throw problemWith(token, 'is not a whole number.');

  const value = shift < 0 ? mantissa / scale : mantissa * scale;
  const hasLostDigits = shift > 0 && /\d[1-9]/.test(fraction);
  if (hasLostDigits || value > Number.MAX_SAFE_INTEGER) {
    throw problemWith(token, 'may have been rounded. Write it as an integer, with all its digits.');
  }
  return value;
}

function readMagnitude(token: Token, text: string): bigint {
  const integer = INTEGER.exec(text)?.[1].replace(DIGIT_SEPARATORS, '');
  if (integer !== undefined) {
    const differsInOctal = /^0+[1-7][0-7]+$/.test(integer);
    if (!differsInOctal) return BigInt(integer);
    const [octal, decimal] = [BigInt(`0o${integer}`), BigInt(integer)];
    throw problemWith(token, `is ${octal} in octal and ${decimal} in decimal. Drop the zero, or write 0o.`);
  }
  if (GROUPED_BY_COMMAS.test(text)) return BigInt(text.replaceAll(',', ''));
  if (THOUSANDS_OR_FRACTION.test(text)) {
    throw problemWith(token, 'may be thousands or a fraction. Write it without the separator.');
  }
  const float = FLOAT.exec(text);
  if (float) return wholeValueOfFloat(token, float);
  if (/^\d+,\d+$/.test(text)) {
    throw problemWith(token, 'may be a fraction or two values. For two, put a space after the comma.');
  }
  throw problemWith(token, 'is not an integer.');
}

/** The exact value of one literal, in the spelling of any usual language. */
export function readInteger(token: Token): Int {
  const { text } = token;
  if (PLAIN.test(text)) return Number(text);
  if (isEllipsis(text)) {
    throw problemWith(token, 'stands for values that were left out. Print them all (NumPy: a.tolist()).');
  }
  if (text.length > LONGEST_LITERAL) throw problemWith(token, 'is too long for a 64-bit integer.');

  const magnitude = readMagnitude(token, text.replace(SIGN, ''));
  const value = /^[-−]/.test(text) ? -magnitude : magnitude;
  if (value < MIN_INT64 || value > MAX_UINT64) {
    throw problemWith(token, 'is outside the 64-bit range, −2^63 to 2^64 − 1.');
  }
  return normalize(value);
}
