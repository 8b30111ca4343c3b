import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Contender } from './contender';

export const SCALAR_DECODERS = ['simple9', 'simple16', 'simple8b', 'vbyte', 'optpfor'];

/** Each SIMD decoder, and the codec here that is most like it. */
export const SIMD_DECODERS = {
  maskedvbyte: 'vbyte',
  streamvbyte: 'streamvbyte',
  simdoptpfor: 'optpfor',
  simdfastpfor128: 'fastpfor-fastpfor128',
  simdbinarypacking: 'fastpfor-simdbp128',
};

export function native(decoder: string): string {
  return `FastPFor ${decoder}`;
}

/** Starts fastpfor.py, which idles between its turns. */
export async function startFastPfor(command: string[]): Promise<{ contenders: Contender[]; stop(): void }> {
  const python = spawn(command[0], command.slice(1), { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface(python.stdout)[Symbol.asyncIterator]();
  const ask = async (decoder: string): Promise<{ bits: number; nanoseconds: number }> => {
    python.stdin.write(`${decoder}\n`);
    const { done, value } = await answers.next();
    if (done) throw new Error(`FastPFor stopped while it ran ${decoder}.`);
    return JSON.parse(value);
  };

  const contenders: Contender[] = [];
  for (const decoder of [...SCALAR_DECODERS, ...Object.keys(SIMD_DECODERS)]) {
    const { bits } = await ask(decoder);
    contenders.push({ name: native(decoder), bits, time: async () => (await ask(decoder)).nanoseconds });
  }
  return { contenders, stop: () => python.stdin.end() };
}
