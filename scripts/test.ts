/** Runs every *.test.ts beside the source, or those whose path holds an argument. */
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { run } from 'uvu/run';

const FOLDERS = ['captures', 'decoders', 'checker', 'viewer', 'cli'];
const wanted = process.argv.slice(2);

const files = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
  .filter((file) => file.endsWith('.test.ts') && (wanted.length === 0 || wanted.some((part) => file.includes(part))))
  .sort();
if (files.length === 0) throw new Error(`No test file matches ${wanted.join(' or ')}.`);
await run(files.map((name) => ({ name, file: resolve(name) })));
