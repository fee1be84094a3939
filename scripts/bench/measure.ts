import { spawnSync } from 'node:child_process';
import { builtFile } from '../../captures/built-files.ts';

export const LCDLINT = builtFile('lcdlint.cjs');

export interface Measurement {
  seconds: number;
  peakMb: number;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median wall time of whole processes. Undefined if the program is not installed. */
export function timeProgram(program: string, args: string[], runs: number): Measurement | undefined {
  const seconds: number[] = [];
  let peakMb = 0;
  for (let run = 0; run < runs; run++) {
    const began = performance.now();
    const { error, status, output } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
    seconds.push((performance.now() - began) / 1000);
    if (error) return undefined;
    if (status !== 0 && status !== 1)
      throw new Error(`${program} ${args.join(' ')} ended with ${status}: ${output[2]}`);
    peakMb = Math.max(peakMb, (Number(output[3]) * 1024) / 1e6);
  }
  return { seconds: median(seconds), peakMb };
}

export const timeNode = (args: string[], runs: number): Measurement =>
  timeProgram(process.execPath, args, runs) as Measurement;

export const timeLcdlint = (args: string[], runs: number): Measurement =>
  timeNode(['--require', './scripts/bench/peak-memory.cjs', LCDLINT, ...args, '--no-config'], runs);

export function edgeCount(path: string): number {
  const { channels } = JSON.parse(
    spawnSync(process.execPath, [LCDLINT, 'info', path, '--format', 'json']).stdout.toString(),
  );
  return (channels as { edges: number }[]).reduce((sum, { edges }) => sum + edges, 0);
}
