import type { Span } from '../../bits/span';
import type { ColumnType } from '../../codecs/library/columns/numbers';
import { Damage, type Sides, mismatch } from '../../decode/diagnostic';
import { plural } from '../../wording';
import { CONVERTED_TYPES, REPETITIONS, TYPES, nameIn } from './shapes';
import { type Struct, asNatural, asStruct, asText } from './thrift';

/** A leaf of the schema. */
export interface Leaf {
  readonly path: readonly string[];
  readonly type: string;
  /** What the type stands for, such as DATE. */
  readonly logicalType: string | undefined;
  /** Set for INT32 and INT64. */
  readonly integer: ColumnType | undefined;
  /** The bytes of a value, where all have the same. */
  readonly valueBytes: number | undefined;
  readonly maxDefinition: number;
  readonly maxRepetition: number;
}

type Ancestry = Pick<Leaf, 'path' | 'maxDefinition' | 'maxRepetition'>;

const MAX_DEPTH = 255;
const VALUE_BYTES: Partial<Record<string, number>> = { INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8 };

function logicalTypeOf(element: Struct): string | undefined {
  const logical = asStruct(element.logicalType);
  const { bitWidth, isSigned } = asStruct(logical.INTEGER);
  if (typeof bitWidth === 'number') return `${isSigned === false ? 'UINT' : 'INT'}_${bitWidth}`;
  return Object.keys(logical).at(0) ?? CONVERTED_TYPES.at(asNatural(element.converted_type) ?? Infinity);
}

function leafOf(element: Struct, ancestry: Ancestry): Leaf {
  const type = nameIn(TYPES, element.type);
  const logicalType = logicalTypeOf(element);
  const bits = type === 'INT32' ? 32 : type === 'INT64' ? 64 : undefined;
  return {
    ...ancestry,
    type,
    logicalType,
    integer: bits && { bits, isSigned: !logicalType?.startsWith('UINT') },
    valueBytes: type === 'FIXED_LEN_BYTE_ARRAY' ? asNatural(element.type_length) : VALUE_BYTES[type],
  };
}

/** The schema is a tree, listed depth first. Its root is no part of a path. Damage is placed at `footer`. */
export function leavesOf([root = {}, ...elements]: readonly Struct[], footer: Span): Leaf[] {
  const damage = (message: string, sides: Sides): Damage =>
    new Damage(mismatch('header', message, sides, footer));
  const leaves: Leaf[] = [];
  const top: Ancestry = { path: [], maxDefinition: 0, maxRepetition: 0 };
  const open = [{ ancestry: top, left: asNatural(root.num_children) ?? 0 }];
  for (const element of elements) {
    while (open.at(-1)?.left === 0) open.pop();
    const parent = open.at(-1);
    if (!parent)
      throw damage('The schema has elements outside its root.', { expected: 'its end', found: 'more' });
    if (open.length > MAX_DEPTH)
      throw damage('The schema nests too deeply.', {
        expected: `at most ${MAX_DEPTH} levels`,
        found: 'more',
      });
    parent.left--;
    const repetition = nameIn(REPETITIONS, element.repetition_type ?? 0);
    if (!REPETITIONS.includes(repetition))
      throw damage('An element of the schema has no known repetition.', {
        expected: '0 to 2',
        found: repetition,
      });
    const ancestry = {
      path: [...parent.ancestry.path, asText(element.name) ?? ''],
      maxDefinition: parent.ancestry.maxDefinition + (repetition === 'REQUIRED' ? 0 : 1),
      maxRepetition: parent.ancestry.maxRepetition + (repetition === 'REPEATED' ? 1 : 0),
    };
    const children = asNatural(element.num_children) ?? 0;
    if (children > 0) open.push({ ancestry, left: children });
    else if (element.type !== undefined) leaves.push(leafOf(element, ancestry));
  }
  const missing = open.reduce((sum, { left }) => sum + left, 0);
  if (missing === 0) return leaves;
  throw damage('The schema ends inside a group.', {
    expected: plural(missing, 'more element'),
    found: 'none',
  });
}
