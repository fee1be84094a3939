// Preloaded into a measured run. It reports the process's peak resident memory, in kilobytes, on descriptor 3.
// Linux's getrusage carries over the peak of the parent that forked, so /proc is asked where it exists.
const { existsSync, readFileSync, writeSync } = require('node:fs');

const STATUS = '/proc/self/status';
const peak = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1] : process.resourceUsage().maxRSS;
if (require('node:worker_threads').isMainThread) process.on('exit', () => writeSync(3, String(peak())));
