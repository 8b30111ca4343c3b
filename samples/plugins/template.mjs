// A codec of your own for the Bitstream Inspector. Save this file, and the view redraws.
// On the command line: bitstream explain FILE --plugin THIS-FILE --codec my-codec
//
// As it stands, it reads the gaps of a sorted list. A gap takes one byte, or the byte 255 and then four more.

const ESCAPE = 255;

// The next line gives completion and help on hover. Its last part is the type of `state`.
/** @type {import('bitstream-inspector').CodecDefinition<{ last: number }>} */
export default {
  id: 'my-codec',
  summary: 'Gaps in one byte, or in four after an escape byte.',

  // Bits are read from the top of each byte. To start at the bottom:
  // order: 'lsb',

  // Keep here all that one unit must remember for the next, and not in a variable of this module or on `this`.
  // It is copied at each checkpoint, so that the view can jump to any value.
  state: { last: 0 },

  // A header runs once, before the first unit. Without a count, units run until the data ends.
  // header(r, state) {
  //   r.setCount(r.uint(32, 'little', 'count'));
  // },

  // A unit is a codeword, a block or the whole list. Each read names a field, which belongs to the next value.
  unit(r, state) {
    // The last argument is optional. It says what the bits are for, and how to describe them.
    let gap = r.bits(8, 'gap', (byte) =>
      byte === ESCAPE ? { role: 'selector', label: '*', meaning: 'a long gap follows' } : {},
    );
    if (gap === ESCAPE) gap = r.uint(32, 'little', 'long gap');

    // These label the bits, and add a line to the value's hover card.
    r.explain?.gap(gap);
    r.explain?.derive('sum', `${state.last} + ${gap} = ${state.last + gap}`);
    state.last += gap;
    r.emit(state.last);
  },

  // The rest is optional. With an encoder, the codec joins the picker and the comparison.
  domain: { min: 0, max: 2 ** 32 - 1, order: 'non-decreasing' },
  encode(values, w) {
    let last = 0;
    for (const value of values.map(Number)) {
      const gap = value - last;
      w.bits(8, Math.min(gap, ESCAPE));
      if (gap >= ESCAPE) w.uint(32, 'little', gap);
      last = value;
    }
  },
};
