import type { ByteSource } from '../../bits/source';
import { DamagedInputError, InputError } from '../../errors';
import { companionPaths, findCompanion } from '../companions';
import type { FileInput, Format } from '../format';
import { type Footer, readFooter, requireKnownVersion } from './envelope';
import { META_FILE } from './meta';
import { TantivyFile } from './tantivy-file';

const OTHER_SEGMENT_FILES = /\.(term|pos|store|fast|fieldnorm|del)$/i;
/** tantivy names a segment by a UUID. */
const NAMED_BY_TANTIVY = /^([\da-f]{32})\.idx$/;

function requireTermFooter(input: FileInput, terms: ByteSource | undefined): Footer {
  if (!terms) {
    const name = companionPaths(input.name, 'term').at(0) ?? 'the .term file';
    throw new InputError(
      `These are tantivy postings, whose counts and offsets are in the term dictionary. Put ${name}, from the same segment, beside this file.`,
    );
  }
  const footer = readFooter(terms);
  if (footer) return footer;
  throw new DamagedInputError('The .term file beside these tantivy postings is cut short, or is not one.');
}

export const TANTIVY_FORMAT: Format = {
  id: 'tantivy',
  siblings: ['term', 'pos'],
  folderPattern(name) {
    const segment = NAMED_BY_TANTIVY.exec(name)?.[1];
    return segment === undefined ? undefined : new RegExp(`^(meta\\.json|${segment}\\.\\d+\\.del)$`);
  },
  entriesOf: (names) =>
    names.includes(META_FILE) ? names.filter((name) => NAMED_BY_TANTIVY.test(name)) : [],
  open(input) {
    const { source, name } = input;
    const footer = readFooter(source);
    if (footer && OTHER_SEGMENT_FILES.test(name)) {
      throw new InputError("This is a tantivy file, but not the postings. Open the segment's .idx file.");
    }
    if (footer) requireKnownVersion(footer);
    // A cut file has lost its footer, and only the file beside it tells what it is.
    const terms = footer || /\.idx$/i.test(name) ? findCompanion(input, 'term') : undefined;
    const termFooter = footer ? requireTermFooter(input, terms?.source) : terms && readFooter(terms.source);
    if (!terms || !termFooter) return undefined;
    requireKnownVersion(termFooter);
    return new TantivyFile(input, footer, { path: terms.path, footer: termFooter });
  },
};
