import type { Progress } from '../captures/capture.ts';
import { type Report, verdictOf } from '../checker/report.ts';
import type { Outcome } from './conclusion.ts';
import type { Expectation } from './expected-screen.ts';
import { withSubject } from './inputs.ts';
import { runJob } from './pipeline.ts';
import type { Settings } from './settings.ts';

export interface CheckRequest {
  path: string;
  settings: Settings;
  expectation?: Expectation;
}

/** The report, with the comparison of the screen added if one was asked for. */
export async function withExpectation(
  { report, screen }: Outcome,
  expectation: Expectation | undefined,
): Promise<Report> {
  if (!expectation) return report;
  const { compareScreen } = await import('./expected-screen.ts');
  const rules = [
    ...report.rules,
    compareScreen(expectation, screen, report.capture.startNs + report.capture.durationNs),
  ];
  return { ...report, rules, verdict: verdictOf(rules) };
}

export function checkFile(
  { path, settings, expectation }: CheckRequest,
  progress?: Progress,
  inWorker?: boolean,
): Promise<Report> {
  return withSubject(path, settings, async ({ capture, ...wishes }) =>
    withExpectation(
      await runJob(capture, { ...wishes, screenAtNs: expectation?.atNs }, { progress }, inWorker),
      expectation,
    ),
  );
}
