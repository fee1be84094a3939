import { analyse, openCapture } from 'lcdlint';

const capture = await openCapture(process.argv[2] ?? 'example:gfa2002a');
const analysis = await analyse(capture, { module: 'gfa2002a' });

console.log(analysis.report.verdict);
for (const { rule, measuredNs, limitNs } of analysis.report.violations) console.log(rule, measuredNs, limitNs);
for (const { text, remarks } of analysis.commands()) if (remarks.length) console.log(text, remarks);
console.log(analysis.screenAt('50ms').text.join('\n'));

analysis.close();
capture.close();
