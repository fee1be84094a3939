import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import zlib from 'node:zlib';
import yauzl from 'yauzl';
import { fileChunks, readAt } from './bytes.ts';
import type { Source } from './capture.ts';
import { damaged, InputError, quoted } from './errors.ts';
import { checkLimit } from './input-limits.ts';

const STORED = 0;
const DEFLATED = 8;
const LOCAL_HEADER_BYTES = 30;
/** A member up to this size is inflated in one call, which is quicker than a stream. */
const ONE_CALL_BYTES = 1 << 22;

/** Room for an output that runs over, so that this is noticed. */
const SLACK_BYTES = 64;

export const memberBuffer = (): Buffer => Buffer.allocUnsafeSlow(ONE_CALL_BYTES + SLACK_BYTES);

/**
 * Fresh memory for each member costs a page fault every 4 kB, and zlib has no public way to be given a buffer.
 * So `reused` goes in through the fields that its own sync calls use. Were they to go, the public call is used.
 */
function inflateAtOnce(packed: Buffer, size: number, reused: Buffer | undefined): Buffer {
  const maxOutputLength = size + SLACK_BYTES;
  const engine =
    reused && (zlib.createInflateRaw({ maxOutputLength }) as { _processChunk?(input: Buffer, flush: number): Buffer });
  if (!reused || !engine?._processChunk)
    return zlib.inflateRawSync(packed, { chunkSize: maxOutputLength, maxOutputLength });
  Object.assign(engine, { _outBuffer: reused, _chunkSize: reused.length });
  return engine._processChunk(packed, zlib.constants.Z_FINISH);
}

/** A ZIP archive whose members are read as streams, with their lengths and checksums verified. */
export class Archive {
  private constructor(
    readonly source: Source,
    private readonly entries: Map<string, yauzl.Entry>,
  ) {}

  static async open(source: Source): Promise<Archive> {
    const entries = new Map<string, yauzl.Entry>();
    try {
      await new Promise<void>((resolve, reject) => {
        yauzl.open(source.path, { lazyEntries: true }, (error, zip) => {
          if (error) return reject(error);
          zip.on('error', reject).on('end', resolve);
          zip.on('entry', (entry: yauzl.Entry) => {
            entries.set(entry.fileName, entry);
            zip.readEntry();
          });
          try {
            checkLimit(source.name, 'archive members', zip.entryCount);
            zip.readEntry();
          } catch (refusal) {
            zip.close();
            reject(refusal);
          }
        });
      });
    } catch (error) {
      throw error instanceof InputError ? error : damaged(source.name, 'its ZIP directory cannot be read');
    }
    return new Archive(source, entries);
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  has(member: string): boolean {
    return this.entries.has(member);
  }

  sizeOf(member: string): number {
    return this.entry(member).uncompressedSize;
  }

  async text(member: string): Promise<string> {
    checkLimit(this.source.name, 'bytes of metadata', this.sizeOf(member));
    const chunks: Buffer[] = [];
    for await (const chunk of this.chunks(member)) chunks.push(chunk);
    return Buffer.concat(chunks).toString('utf8');
  }

  /** With a buffer from `memberBuffer`, a chunk is valid only until the next is asked for. */
  async *chunks(member: string, reused?: Buffer): AsyncGenerator<Buffer> {
    const entry = this.entry(member);
    const broken = (how: string) => damaged(this.source.name, `its member ${quoted(member)} ${how}`);
    let size = 0;
    let checksum = 0;
    try {
      for await (const chunk of this.unpack(entry, reused)) {
        size += chunk.length;
        if (size > entry.uncompressedSize) throw broken('is longer than the directory says');
        checksum = zlib.crc32(chunk, checksum);
        // Checked before the last chunk is handed over, so that a reader that stops there is still protected.
        if (size === entry.uncompressedSize && checksum !== entry.crc32) throw broken('fails its checksum');
        yield chunk;
        // An idle capture can go on for gigabytes without a batch, and must still hear Ctrl-C.
        await setImmediate();
      }
    } catch (error) {
      throw error instanceof InputError ? error : broken('cannot be unpacked');
    }
    if (size < entry.uncompressedSize) throw broken('is shorter than the directory says');
  }

  private entry(member: string): yauzl.Entry {
    const entry = this.entries.get(member);
    if (!entry) throw damaged(this.source.name, `its member ${quoted(member)} is missing`);
    return entry;
  }

  private async *unpack(entry: yauzl.Entry, reused: Buffer | undefined): AsyncGenerator<Buffer> {
    const { path, name } = this.source;
    if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
      throw new InputError(`${name} is encrypted or packed in an unusual way. Save it again from the analyzer.`);
    }
    const header = readAt(path, entry.relativeOffsetOfLocalHeader, LOCAL_HEADER_BYTES);
    const from =
      entry.relativeOffsetOfLocalHeader + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
    const packed = fileChunks(path, from, from + entry.compressedSize);
    if (entry.compressionMethod === STORED) return yield* packed;
    if (Math.max(entry.uncompressedSize, entry.compressedSize) <= ONE_CALL_BYTES) {
      return yield inflateAtOnce(readAt(path, from, entry.compressedSize), entry.uncompressedSize, reused);
    }
    const inflater = zlib.createInflateRaw({ chunkSize: 1 << 20 });
    const input = Readable.from(packed, { highWaterMark: 1 }).on('error', (error) => inflater.destroy(error));
    try {
      yield* input.pipe(inflater);
    } finally {
      input.destroy();
    }
  }
}
