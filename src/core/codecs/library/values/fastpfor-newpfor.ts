import { openOptPfor, optpfor } from '../../block/optpfor';
import { writeOptPfor } from '../../block/optpfor-writer';
import { defineComposite } from './composite';

// One layout, the blocks of `optpfor`, with two ways to choose their widths.

export const fastpforNewPfor = defineComposite({
  id: 'fastpfor-newpfor',
  title: 'FastPFor NewPFor',
  algorithm: optpfor.algorithm,
  summary: 'FastPFor’s newpfor: patched blocks with at most 12 exceptions each, then a VByte tail.',
  counts: 'blocks',
  writeBlocks: (out, numbers) => writeOptPfor(out, numbers, 'new'),
  openBlocks: openOptPfor,
});

export const fastpforOptPfor = defineComposite({
  id: 'fastpfor-optpfor',
  title: 'FastPFor OptPFor',
  algorithm: optpfor.algorithm,
  summary: 'FastPFor’s optpfor: patched blocks, each at the width that makes it smallest, then a VByte tail.',
  counts: 'blocks',
  writeBlocks: (out, numbers) => writeOptPfor(out, numbers, 'opt'),
  openBlocks: openOptPfor,
});
