/** A NumPy file with this dictionary and these elements. */
export function npyFile(dictionary: string, elements: Uint8Array, version = 1): Uint8Array {
  const start = version === 1 ? 10 : 12;
  const text = `${dictionary.padEnd(127 - start)}\n`;
  const head = Buffer.alloc(start);
  head.write('\x93NUMPY', 'latin1');
  head[6] = version;
  head.writeUInt16LE(text.length, 8);
  return new Uint8Array(Buffer.concat([head, Buffer.from(text), elements]));
}

/** The values 5, −2 and 300, as `numpy.save` writes them for the type int16. */
export const NPY_SAMPLE = npyFile(
  "{'descr': '<i2', 'fortran_order': False, 'shape': (3,), }",
  Uint8Array.of(0x05, 0x00, 0xfe, 0xff, 0x2c, 0x01),
);
