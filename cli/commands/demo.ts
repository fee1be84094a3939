import { reportText } from '../../checker/formats/text.ts';
import { screenTerminal } from '../../viewer/plain-screens.ts';
import { exampleIds, withSubject } from '../inputs.ts';
import { Output } from '../output.ts';
import { runJob } from '../pipeline.ts';
import { resolveSettings } from '../settings.ts';

export async function demo(id = 'gfa2002a'): Promise<number> {
  const path = `example:${id}`;
  const { report, screen, panel } = await withSubject(path, await resolveSettings({}), ({ capture, ...wishes }) =>
    runJob(capture, wishes),
  );
  const output = new Output(undefined, []);
  const program = process.env.npm_lifecycle_event === 'start' ? 'npx lcdlint' : 'lcdlint';
  const next = [
    'That is a bundled example with a fault in it. Next:',
    `  ${program} view ${path}`,
    `  ${program} check your-capture.sr`,
    `  ${program} demo ID, with one of: ${exampleIds().join(', ')}`,
  ];
  await output
    .write(
      [reportText(report, output.style), screenTerminal(screen, panel, output.style), `${next.join('\n')}\n`].join(
        '\n',
      ),
    )
    .finish();
  return 0;
}
