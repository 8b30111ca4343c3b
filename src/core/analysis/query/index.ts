export { access } from './access';
export { type Combination, type Operand, combine, requireOneSegment } from './combine';
export type { ListCost } from './sorted-reader';
export { successor } from './successor';
export type { QueryStep } from './trace';
export type { QueryResult } from './walker';
