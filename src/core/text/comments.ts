/** A spreadsheet's error value stands where a number is missing, so it must not vanish as a comment. */
const NOT_A_COMMENT = String.raw`N/A|(?:REF|VALUE|NUM|NULL|DIV/0)!|NAME\?|[,;]`;

const STRING_OR_COMMENT = new RegExp(
  [
    String.raw`"[^"\n]*"`,
    String.raw`/\*[^]*?(?:\*/|$)`,
    // Not inside a word, so that a table may hold "C#" or "https://…".
    String.raw`(?<![\p{L}:/])//[^\n]*`,
    String.raw`(?<![\p{L}/])#(?!${NOT_A_COMMENT})[^\n]*`,
    String.raw`(?<=^|\n)[ \t]*(?:%|--) [^\n]*`,
    // The line that an SQL shell prints under a table.
    String.raw`(?<=\n)\(\d+ rows?\)`,
    // The length that a JavaScript console prints before an array, and the properties after its values.
    String.raw`(?<!\S)(?:\w*Array|Buffer)?\(\d+\)(?: \[\w+Array\])?(?=\s+\[)`,
    String.raw`, buffer: ArrayBuffer\([^\]\n]*`,
    // Zero-width characters, which come along when copying from a web page.
    String.raw`[\u200b\u2060]`,
  ].join('|'),
  'gu',
);

/** Spaces in place of `text`, keeping its line ends. */
export function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

/** Blanks the fence of a code block that was copied from Markdown. */
export function blankFences(text: string): string {
  return text.includes('```') ? text.replace(/^ {0,8}```[\w+-]* *$/gm, blank) : text;
}

/** Overwrites comments with spaces, so that everything else keeps its line and column. */
export function blankComments(text: string): string {
  return text.replace(STRING_OR_COMMENT, (match) => {
    const isUnclosed = match.startsWith('/*') && !match.endsWith('*/');
    return match.startsWith('"') || isUnclosed ? match : blank(match);
  });
}
