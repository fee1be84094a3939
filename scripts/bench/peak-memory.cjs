// Preloaded into a measured run. It reports the process's peak resident memory, in kilobytes, on descriptor 3.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => require('node:fs').writeSync(3, String(process.resourceUsage().maxRSS)));
}
