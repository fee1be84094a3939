// Installs the dependencies if any is missing, and builds if a source or Node is newer than the build.
// It runs before anything is installed, so it is plain JavaScript and uses only Node.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.built';
const SOURCES = ['captures', 'decoders', 'checker', 'viewer', 'cli', 'scripts'];

function run(program, args, options) {
  // What these print goes to standard error, because `npm pack` is read from standard output.
  const { status } = spawnSync(program, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

// To install globally from git, npm first prepares a temporary clone, and by mistake links that clone into the global
// folder. It then unpacks the package through the link, and deletes it with the clone.
function undoLinkToClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !/[/\\]tmp[/\\]git-clone[^/\\]*$/.test(process.cwd())) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'lcdlint');
  // The link must outlive the inner install, which has this variable set and still has to link the command.
  if (process.env._PACOTE_NO_PREPARE_ || !existsSync(link) || realpathSync(link) !== process.cwd()) return;
  unlinkSync(link);
  mkdirSync(link);
}

undoLinkToClone();

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
if (
  Object.keys({ ...dependencies, ...devDependencies }).some((name) => !existsSync(`node_modules/${name}/package.json`))
) {
  console.error('Installing dependencies…');
  // During a global install from git, npm's own settings would send this install there too.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix|omit|dry.run)$/i.test(name)),
  );
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', args, { env, shell: process.platform === 'win32' });
}

const sources = SOURCES.flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
);
const builtAt = existsSync(STAMP) && readFileSync(STAMP, 'utf8') === process.version ? statSync(STAMP).mtimeMs : 0;
if ([...sources, 'package.json'].some((file) => !/\.test(kit)?\.ts$/.test(file) && statSync(file).mtimeMs > builtAt)) {
  console.error('Building…');
  run(process.execPath, ['node_modules/tsx/dist/cli.mjs', 'scripts/build.ts']);
  writeFileSync(STAMP, process.version);
}
