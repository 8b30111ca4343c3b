import { withoutSeparators } from './claims';

const TERM = String.raw`(?:[01]+(?:·[01]+)+|-?\d+(?:\^\d+)?)`;
const EXPRESSION = `${TERM}(?: [+−×] ${TERM})*`;
const EQUATION = new RegExp(String.raw`(?<![\d(·^-]|[)+−×] |[+−×] \()(${EXPRESSION}) = (${EXPRESSION})`, 'g');
/** Words that name a term of a sum: "low 8 + 1 to its left + offset 5". */
const TERM_NAMES = /\b(?:low|base|offset|index) (?=\d)| to its left/g;

function termOf(text: string): bigint {
  if (text.includes('·')) return BigInt(`0b${text.replaceAll('·', '')}`);
  const [base, exponent = '1'] = text.split('^');
  return BigInt(base) ** BigInt(exponent);
}

function evaluate(expression: string): bigint {
  const products = expression.replaceAll(' − ', ' + -1 × ').split(' + ');
  return products.reduce(
    (sum, product) => sum + product.split(' × ').reduce((all, term) => all * termOf(term), 1n),
    0n,
  );
}

/** The equations in a text, such as "56 + 6 × 2^7 = 824", each with whether it holds. */
export function equationsIn(text: string): { equation: string; holds: boolean }[] {
  const bare = withoutSeparators(text).replace(TERM_NAMES, '');
  return [...bare.matchAll(EQUATION)].map(([equation, left, right]) => {
    // A value joined from one piece is written in binary, with no dot to show it.
    const asBinary = left.replace(/^[01]+\b/, (bits) => String(BigInt(`0b${bits}`)));
    return { equation, holds: [left, asBinary].some((side) => evaluate(side) === evaluate(right)) };
  });
}
