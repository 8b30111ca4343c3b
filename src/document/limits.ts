/** The largest file that is read or written whole, as it must be on a virtual file system. */
export const MAX_WHOLE_FILE_BYTES = 2 ** 28;
