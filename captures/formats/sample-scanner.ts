import { EdgeWriter } from '../edges.ts';

/** After this many unchanged samples, the scan goes on a word at a time. */
const QUIET_SAMPLES = 32;

/** Turns raw samples of any width into edges. */
export class SampleScanner {
  readonly writer = new EdgeWriter();
  samples = 0;
  /** For each byte of a sample that holds a tapped channel: its offset, and the levels that each value stands for. */
  private readonly offsets: number[] = [];
  private readonly tables: Int32Array[] = [];
  /** No sample maps to a negative value, so the first one always makes a record. */
  private levels = -1;
  private partial: Buffer = Buffer.alloc(0);

  constructor(
    sampleBits: readonly (number | undefined)[],
    private readonly width: number,
    private readonly periodNs: number,
  ) {
    for (const [tap, bit] of sampleBits.entries()) {
      if (bit === undefined) continue;
      if (!this.offsets.includes(bit >> 3)) {
        this.offsets.push(bit >> 3);
        this.tables.push(new Int32Array(256));
      }
      const table = this.tables[this.offsets.indexOf(bit >> 3)];
      for (let value = 0; value < 256; value++) table[value] |= ((value >> (bit & 7)) & 1) << tap;
    }
  }

  get hasPartialSample(): boolean {
    return this.partial.length > 0;
  }

  scan(chunk: Buffer): void {
    const bytes = this.partial.length ? Buffer.concat([this.partial, chunk]) : chunk;
    const count = Math.floor(bytes.length / this.width);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < count; ) {
      at = this.skipQuiet(view, at, count);
      const { batch } = this.writer;
      const end = Math.min(count, at + batch.times.length - batch.count);
      at = this.tables.length === 1 ? this.scanOneByte(bytes, at, end) : this.scanManyBytes(bytes, at, end);
    }
    this.samples += count;
    this.partial = bytes.subarray(count * this.width);
  }

  /** Passes over samples that repeat the one before, by comparing the bytes with themselves one sample earlier. */
  private skipQuiet(view: DataView, from: number, count: number): number {
    if (from === 0) return from;
    const { width } = this;
    const last = count * width - 16;
    let at = from * width;
    while (
      at <= last &&
      ((view.getInt32(at, true) ^ view.getInt32(at - width, true)) |
        (view.getInt32(at + 4, true) ^ view.getInt32(at + 4 - width, true)) |
        (view.getInt32(at + 8, true) ^ view.getInt32(at + 8 - width, true)) |
        (view.getInt32(at + 12, true) ^ view.getInt32(at + 12 - width, true))) ===
        0
    ) {
      at += 16;
    }
    return Math.floor(at / width);
  }

  /** Writes a record for every sample and keeps it only if it differs: a branch here would often be mispredicted. */
  private scanOneByte(bytes: Buffer, from: number, end: number): number {
    const { width, periodNs, samples } = this;
    const { times, levels } = this.writer.batch;
    const table = this.tables[0];
    const offset = this.offsets[0];
    let count = this.writer.batch.count;
    let previous = this.levels;
    let at = from;
    for (let before = -1; at < end && count !== before; ) {
      before = count;
      for (const stop = Math.min(end, at + QUIET_SAMPLES); at < stop; at++) {
        const now = table[bytes[at * width + offset]];
        times[count] = (samples + at) * periodNs;
        levels[count] = now;
        const change = now ^ previous;
        count += (change | -change) >>> 31;
        previous = now;
      }
    }
    this.levels = previous;
    this.writer.wrote(count);
    return at;
  }

  private scanManyBytes(bytes: Buffer, from: number, end: number): number {
    const { width, periodNs, samples, tables, offsets } = this;
    const { times, levels } = this.writer.batch;
    let count = this.writer.batch.count;
    let previous = this.levels;
    let at = from;
    for (let quiet = 0; at < end && quiet < QUIET_SAMPLES / 4; at++, quiet++) {
      let now = 0;
      for (let i = 0; i < tables.length; i++) now |= tables[i][bytes[at * width + offsets[i]]];
      if (now === previous) continue;
      times[count] = (samples + at) * periodNs;
      levels[count++] = previous = now;
      quiet = 0;
    }
    this.levels = previous;
    this.writer.wrote(count);
    return at;
  }
}
