import { CommanderError } from 'commander';
import { InputError } from '../captures/errors.ts';
import { createProgram } from './program.ts';
import { say } from './terminal.ts';

const CANNOT_DO_THE_JOB = 2;

// A failed write is reported where it is made, and a closed pipe is no error.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

// Exiting, unlike dying of the signal, removes temporary files and stops any child.
for (const [signal, number] of [
  ['SIGHUP', 1],
  ['SIGINT', 2],
  ['SIGTERM', 15],
] as const) {
  process.on(signal, () => process.exit(128 + number));
}

function explain(error: unknown): void {
  if (error instanceof InputError) say(`lcdlint: ${error.message}`);
  else if (process.env.LCDLINT_DEBUG) say(String((error as Error).stack));
  else
    say(
      `lcdlint: internal error: ${(error as Error).message}. Please report it; LCDLINT_DEBUG=1 shows where it arose.`,
    );
}

// If the work never reports back, that must not look like a pass.
process.exitCode = CANNOT_DO_THE_JOB;
createProgram((status) => process.exit(status))
  .parseAsync()
  .catch((error) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode && CANNOT_DO_THE_JOB;
    else explain(error);
  });
