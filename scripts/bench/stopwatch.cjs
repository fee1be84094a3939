// stopwatch.cjs RUNS PROGRAM ARG...: prints the wall time of each run, or null if the program is not installed.
// It is a process of its own because forking from the benchmark, which holds its waveforms, adds tens of milliseconds.
const { spawnSync } = require('node:child_process');

const [runs, program, ...args] = process.argv.slice(2);
const seconds = Array.from({ length: Number(runs) }, () => {
  const began = performance.now();
  const { error, status, stderr } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  if (!error && status !== 0 && status !== 1)
    throw new Error(`${program} ${args.join(' ')} ended with ${status}: ${stderr}`);
  return error ? null : (performance.now() - began) / 1000;
});
console.log(JSON.stringify(seconds));
