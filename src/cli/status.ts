/** The data is damaged, or differs. */
export const STATUS_BAD_DATA = 1;
/** A wrong call, or input that cannot be used. */
export const STATUS_UNUSABLE = 2;

/** Call it before printing, so that the status holds even if the reader leaves early. */
export function noteBadData(): void {
  process.exitCode = STATUS_BAD_DATA;
}
