import { statSync } from 'node:fs';
import { lineNumberAt, surveySlices, textPieces } from '../bytes.ts';
import type { Capture, Source } from '../capture.ts';
import { InputError } from '../errors.ts';
import { checkLimit } from '../input-limits.ts';
import { stampedResolution } from '../resolution.ts';
import { VcdBody } from './vcd-body.ts';
import { readVcdHeader } from './vcd-header.ts';

/** A Value Change Dump, from an analyzer or a simulator. */
export function openVcd(source: Source): Capture {
  const { name, path } = source;
  const { size } = statSync(path);
  const header = readVcdHeader(source);
  if (header.channels.length === 0) throw new InputError(`${name} declares no logic signals. Export digital channels.`);
  const unitNs = header.unitNs ?? (source.rateHz ? 1e9 / source.rateHz : undefined);
  if (unitNs === undefined) {
    throw new InputError(
      `${name} has no $timescale, so its times have no unit. Add one, or give the rate of its time steps: --rate 1GHz for 1 ns.`,
    );
  }
  const stamps = surveySlices(path, header.bodyAt, size).flatMap((text) => text.match(/(?<=^|\s)#\d+(?=\s)/g) ?? []);
  // The first and last stamps mark the range exported, and need not be sample times.
  const timesNs = stamps.slice(1, -1).map((stamp) => Number(stamp.slice(1)) * unitNs);
  // A vector's identifier can look like a time stamp; real stamps only rise.
  const rising = timesNs.filter((time, i) => !(time < timesNs[i - 1] || time > timesNs[i + 1]) && time < 1e16);

  return {
    name,
    format: 'vcd',
    channels: header.channels.map(({ name, number }) => ({ name, number })),
    resolution: stampedResolution(source, header.statedHz, { timesNs: rising, quantumNs: unitNs }),
    unknownIsUndriven: true,
    notes: header.notes,
    async *edges(taps, progress) {
      let pieceAt = header.bodyAt;
      const refuse = (offset: number, problem: string) =>
        new InputError(`${name}, line ${lineNumberAt(path, pieceAt + offset)}: ${problem}. Export the capture again.`);
      const body = new VcdBody(header, taps, unitNs, refuse);
      const checkLength = (length: number) => checkLimit(name, 'bytes in a line', length);
      for (const piece of textPieces(path, header.bodyAt, (byte) => byte <= 0x20, checkLength, progress)) {
        body.read(piece);
        pieceAt += piece.length;
        yield* body.writer.take();
      }
      yield* body.finish();
    },
  };
}
