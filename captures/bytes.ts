import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Progress } from './capture.ts';
import { damaged } from './errors.ts';

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** Up to `length` bytes of a file: fewer if it ends first. */
export function readAt(path: string, position: number, length: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, fstatSync(file).size - position)));
    return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, position));
  } finally {
    closeSync(file);
  }
}

export function* fileChunks(path: string, from = 0, to = Infinity, size = 1 << 18): Generator<Buffer> {
  for (let at = from; at < to; at += size) {
    const chunk = readAt(path, at, Math.min(size, to - at));
    if (chunk.length === 0) return;
    yield chunk;
  }
}

/** Reads a text file in pieces that end just after a byte that `isBreak` accepts. Each piece is valid until the next. */
export function* textPieces(
  path: string,
  from: number,
  isBreak: (byte: number) => boolean,
  onUnbroken: (length: number) => void,
  progress?: Progress,
): Generator<Buffer> {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const buffer = Buffer.allocUnsafeSlow(Math.min(1 << 20, size) + 2);
    let kept = 0;
    for (let at = from; ; ) {
      const read = readSync(file, buffer, kept, buffer.length - 1 - kept, at);
      if (read === 0) break;
      at += read;
      let end = kept + read;
      while (end > 0 && !isBreak(buffer[end - 1])) end--;
      kept += read - end;
      onUnbroken(kept);
      if (end > 0) yield buffer.subarray(0, end);
      buffer.copy(buffer, 0, end, end + kept);
      progress?.(at / size);
    }
    buffer[kept] = 0x0a;
    if (kept > 0) yield buffer.subarray(0, kept + 1);
  } finally {
    closeSync(file);
  }
}

const WHOLE_SURVEY_BYTES = 1 << 20;
const SURVEY_SLICES = 12;
const SLICE_BYTES = 1 << 16;

/** The text of a small file, or evenly spread slices of a large one from its start to its end, cut to whole lines. */
export function surveySlices(path: string, from: number, size: number): string[] {
  if (size - from <= WHOLE_SURVEY_BYTES) return [readAt(path, from, size).toString('latin1')];
  return Array.from({ length: SURVEY_SLICES }, (_, i) => {
    const at = from + Math.floor(((size - from - SLICE_BYTES) * i) / (SURVEY_SLICES - 1));
    const text = readAt(path, at, SLICE_BYTES).toString('latin1');
    const end = i === SURVEY_SLICES - 1 ? text.length : Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
    return text.slice(i === 0 ? 0 : text.search(/[\r\n]/) + 1, end);
  });
}

/** UTF-8 if the bytes are valid as such, else the Western legacy code page. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** A file that the user wrote in an editor: UTF-8, or the UTF-16 that Windows tools save. */
export const decodeEditedText = (bytes: Uint8Array): string =>
  new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);

/** Reads little-endian fields from a stream of chunks. `need` must be awaited before the bytes are taken. */
export class ByteCursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  private passed = 0;
  private readonly chunks: AsyncIterator<Buffer> | Iterator<Buffer>;

  constructor(
    chunks: Chunks,
    readonly name: string,
  ) {
    this.chunks = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  get position(): number {
    return this.passed + this.at;
  }

  get available(): number {
    return this.bytes.length - this.at;
  }

  async has(length: number): Promise<boolean> {
    while (this.available < length) {
      const next = await this.chunks.next();
      if (next.done) return false;
      this.bytes = this.available ? Buffer.concat([this.bytes.subarray(this.at), next.value]) : next.value;
      this.passed += this.at;
      this.at = 0;
    }
    return true;
  }

  async need(length: number): Promise<void> {
    if (!(await this.has(length))) throw damaged(this.name, `it ends early, at byte ${this.position + this.available}`);
  }

  take(length: number): Buffer {
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  u8 = (): number => this.take(1)[0];
  u16 = (): number => this.take(2).readUInt16LE();
  u32 = (): number => this.take(4).readUInt32LE();
  u64 = (): number => this.u32() + this.u32() * 2 ** 32;
  f64 = (): number => this.take(8).readDoubleLE();

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

/** The number, from 1, of the line that holds a byte. Lines are counted only when an error needs one. */
export function lineNumberAt(path: string, position: number): number {
  let line = 1;
  let previous = 0;
  for (const chunk of fileChunks(path, 0, position)) {
    for (const byte of chunk) {
      if (byte === 0x0d || (byte === 0x0a && previous !== 0x0d)) line++;
      previous = byte;
    }
  }
  return line;
}
