// The package's index would bring Brotli's dictionary into every bundle, and has the only types.
declare module 'hyparquet-compressors/src/lz4.js' {
  export { decompressLz4Raw } from 'hyparquet-compressors';
}
