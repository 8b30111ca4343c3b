/** The largest file that is held in memory: one on a virtual file system, or one with unsaved edits. */
export const MAX_WHOLE_FILE_BYTES = 2 ** 28;
