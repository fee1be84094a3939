import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { Source } from './capture.ts';
import { damaged, fileError } from './errors.ts';
import { checkLimit } from './input-limits.ts';
import { scratchFile } from './scratch.ts';

type Stream = AsyncIterable<Buffer>;

/** Readers seek and read twice, so whatever is not a plain file is first copied to one. Returns the copy's path. */
async function spool(name: string, input: Stream): Promise<string> {
  const path = scratchFile();
  async function* bounded() {
    let size = 0;
    for await (const chunk of input) {
      size += chunk.length;
      checkLimit(name, 'unpacked bytes', size);
      yield chunk;
    }
  }
  await pipeline(bounded, createWriteStream(path)).catch((error) => {
    throw fileError(error, 'write', `a temporary copy of ${name}`);
  });
  return path;
}

export function spoolPipe({ path, name }: Source): Promise<string> {
  return spool(name, path === '-' ? process.stdin : createReadStream(path));
}

export async function gunzip({ path, name }: Source): Promise<string> {
  const inflater = createGunzip({ chunkSize: 1 << 20 });
  createReadStream(path)
    .on('error', (error) => inflater.destroy(error))
    .pipe(inflater);
  try {
    return await spool(name, inflater);
  } catch (error) {
    throw String((error as NodeJS.ErrnoException).code).startsWith('Z_')
      ? damaged(name, 'its gzip data cannot be unpacked')
      : error;
  }
}

export function toUtf8({ path, name }: Source, encoding: string): Promise<string> {
  async function* transcode() {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of createReadStream(path)) yield Buffer.from(decoder.decode(chunk, { stream: true }));
    yield Buffer.from(decoder.decode());
  }
  return spool(name, transcode());
}
