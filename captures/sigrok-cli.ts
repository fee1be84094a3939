import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { execa } from 'execa';
import type { Source } from './capture.ts';
import { InputError, printable, quoted } from './errors.ts';
import { scratchFile } from './scratch.ts';
import { formatDuration, readRate } from './units.ts';

const QUERY_TIMEOUT_MS = 30_000;

export interface Acquisition {
  /** A sigrok driver, with its options if any: "fx2lafw:conn=1.5". */
  driver: string;
  rateHz: number;
  durationNs: number;
  channels?: string;
  triggers?: string;
  timeoutMs?: number;
}

/** Runs sigrok-cli with no shell. Each value is joined to its option, so that no value can pass for an option. */
async function sigrok(options: Record<string, string | true | undefined>, task: string, timeoutMs?: number) {
  const program = process.env.LCDLINT_SIGROK_CLI || 'sigrok-cli';
  const args = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([option, value]) => (value === true ? `--${option}` : `--${option}=${value}`));
  // SIGKILL, because a driver that is stuck in a USB transfer ignores anything milder.
  const run = await execa(program, args, { reject: false, stdin: 'ignore', timeout: timeoutMs, killSignal: 'SIGKILL' });
  if (run.code === 'ENOENT' || run.code === 'EACCES') {
    throw new InputError(
      `${printable(program)} is needed to ${task}, and cannot be run. Install sigrok-cli (on Debian: apt install sigrok-cli), ` +
        'or set LCDLINT_SIGROK_CLI to its path.',
    );
  }
  if (run.timedOut) {
    throw new InputError(
      `sigrok-cli timed out after ${formatDuration((timeoutMs ?? 0) * 1e6)} trying to ${task}. ` +
        'Check the device and the trigger, or raise --timeout.',
    );
  }
  const complaint = printable(run.stderr.trim().split('\n').slice(-3).join(' '));
  const failure = (cure: string) =>
    new InputError(`sigrok-cli could not ${task}${complaint ? `: ${complaint}` : '.'} ${cure}`);
  return { output: run.stdout, failed: run.failed, complaint, failure };
}

const DEVICE_CURE = 'Check the cable and your USB permissions; `lcdlint capture --scan` lists the devices found.';

/** One line for each device found. */
export async function scan(driver?: string): Promise<string[]> {
  const run = await sigrok({ driver, scan: true }, 'scan for devices', QUERY_TIMEOUT_MS);
  if (run.failed) throw run.failure('`sigrok-cli -L` lists the drivers.');
  return run.output
    .split('\n')
    .filter((line) => line.includes(' - '))
    .map(printable);
}

/** The sample rates that a device offers, slowest first. */
export async function deviceRates(driver: string): Promise<number[]> {
  const run = await sigrok({ driver, show: true }, `open the device ${quoted(driver)}`, QUERY_TIMEOUT_MS);
  if (run.failed) throw run.failure(DEVICE_CURE);
  return readDeviceRates(run.output);
}

/** sigrok-cli prints either a list of rates or a range. A range is offered here in steps of 1, 2 and 5. */
export function readDeviceRates(description: string): number[] {
  const range = /samplerate \((.+?) - (.+?) in steps of/.exec(description);
  if (range) {
    const [lowest, highest] = [readRate(range[1]) ?? 1, readRate(range[2]) ?? 1];
    const steps = Array.from({ length: 33 }, (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));
    return [...steps.filter((hz) => hz >= lowest && hz < highest), highest];
  }
  const list =
    /samplerate - supported samplerates:((?:\s+[\d.]+ \w?Hz(?: \(current\))?)+)/.exec(description)?.[1] ?? '';
  return (list.match(/[\d.]+ \w?Hz/g) ?? []).flatMap((rate) => readRate(rate) ?? []).sort((a, b) => a - b);
}

/** Acquires into a temporary .sr file, and returns its path and whatever sigrok-cli complained of. */
export async function acquire({ driver, rateHz, durationNs, channels, triggers, timeoutMs }: Acquisition) {
  const path = scratchFile('.sr');
  const options = {
    driver,
    config: `samplerate=${Math.round(rateHz)}`,
    samples: String(Math.max(1, Math.round((rateHz * durationNs) / 1e9))),
    channels,
    triggers,
    'output-format': 'srzip',
    'output-file': path,
  };
  const run = await sigrok(options, `capture from ${quoted(driver)}`, timeoutMs);
  if (run.failed || !existsSync(path)) throw run.failure(DEVICE_CURE);
  return { path, complaint: run.complaint };
}

/** Converts any format that sigrok can read into a temporary .sr file, and returns its path. */
export async function convert(source: Source, format: string): Promise<string> {
  const path = scratchFile('.sr');
  const options = {
    'input-file': resolve(source.path),
    'input-format': format,
    'output-format': 'srzip',
    'output-file': path,
  };
  const run = await sigrok(options, `read ${source.name} as ${quoted(format)}`);
  if (run.failed || !existsSync(path)) throw run.failure('`sigrok-cli -L` lists the input formats.');
  return path;
}
