/** Builds dist/: the command, its worker and the library, the viewer's page, the fonts and the examples. */
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { execaSync } from 'execa';
import { writeCapture } from '../captures/builder/writers.ts';
import { builtFile } from '../captures/built-files.ts';
import { EXAMPLES } from '../captures/examples/index.ts';
import { fromBase64 } from '../viewer/screens/glyphs.ts';
import { buildFonts } from './fonts.ts';

const FONT_PACKAGES = ['@wokwi/elements', '@fontsource/unifont'];

function licenceOf(name: string): string {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8').trim()}\n`;
}

mkdirSync(builtFile(''), { recursive: true });
for (const entry of readdirSync(builtFile('')))
  if (!entry.includes('font')) rmSync(builtFile(entry), { recursive: true });

await build({
  entryPoints: ['cli/lcdlint.ts', 'cli/worker.ts', 'cli/index.ts'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
});
chmodSync(builtFile('lcdlint.js'), 0o755);
execaSync('tsc', ['--project', 'scripts/tsconfig.types.json'], { preferLocal: true, stdio: 'inherit' });

const { metafile } = await build({
  entryPoints: [
    { in: 'viewer/page/main.ts', out: 'page' },
    { in: 'viewer/page/page.css', out: 'page' },
  ],
  outdir: 'dist',
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  metafile: true,
  banner: {
    js: '/* lcdlint (MIT). Holds D3 (ISC, Mike Bostock), and glyphs from Wokwi Elements (MIT, Uri Shaked) and GNU Unifont (OFL-1.1). */',
  },
});
copyFileSync('viewer/page/page.html', builtFile('page.html'));
const inPage = Object.entries(metafile.outputs['dist/page.js'].inputs).flatMap(([path, { bytesInOutput }]) =>
  bytesInOutput ? (/^node_modules\/([^/]+)/.exec(path)?.[1] ?? []) : [],
);
writeFileSync(
  builtFile('NOTICES.txt'),
  [...FONT_PACKAGES, ...new Set(inPage)].map(licenceOf).join(`\n${'-'.repeat(72)}\n`),
);

const font = fromBase64(buildFonts().a00);
mkdirSync(builtFile('examples'));
for (const [id, { rateHz, build: story }] of Object.entries(EXAMPLES)) {
  const wave = story(font);
  await writeCapture(builtFile(`examples/${id}.sr`), { names: wave.names, rateHz, parts: [wave.sample(rateHz)] });
}
