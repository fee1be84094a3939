import { Bus6800, LINES_6800 } from '../buses/bus-6800.ts';
import { Bus8080, LINES_8080 } from '../buses/bus-8080.ts';
import { losesPulses, median, pulseWidths } from '../buses/lines.ts';
import type { ParallelSetup } from '../buses/parallel-lines.ts';
import { type Probe, SilentProbe } from '../probe.ts';
import { feedUntil, TransferRecorder, type TransferSink } from '../transfers.ts';
import type { Link, Plan, Survey } from './link.ts';
import { NibblePairer } from './nibble-pairer.ts';
import { surveyNibbles } from './nibble-start.ts';

const SURVEYED_STROBES = 256;
const SURVEY_STEP = 1024;

/** Settles the bus width and the first nibble of a 6800 bus, whether its lines were captured or derived. */
export function plan6800(
  { prefix, lines, periodNs }: Survey,
  derived?: Pick<ParallelSetup, 'skewNs' | 'inDoubt'>,
): Plan {
  const widths = pulseWidths(prefix, LINES_6800.strobe)[1];
  const typicalPulseNs = median(widths);
  const recorder = new TransferRecorder();
  const trial = new Bus6800(lines, { dataLines: 0xff, typicalPulseNs }, new SilentProbe(periodNs), recorder);
  feedUntil(trial, prefix, SURVEY_STEP, () => recorder.transfers.length >= SURVEYED_STROBES);
  const hasLowLines = (lines.captured & 0x0f) !== 0;
  const start = surveyNibbles(recorder.transfers, hasLowLines);
  const dataLines = start.width === 8 ? 0xff : 0xf0;
  const setup: ParallelSetup = { dataLines, typicalPulseNs, ...derived, when: [`${start.width}-bit`] };
  const notes: string[] = [];
  if (start.guessed) notes.push('Nothing shows where a byte begins, so the first strobe is taken as a high nibble.');
  const lacksLines = start.width === 8 && (lines.captured & 0x0f) !== 0x0f;
  if (lacksLines) {
    notes.push('The bus is 8 bits wide, but not all of DB0-DB3 are captured. They read as 0, so bytes may be wrong.');
  }
  const connect = (probe: Probe, sink: TransferSink) =>
    new Bus6800(lines, setup, probe, new NibblePairer(start, probe, sink));
  return { connect, notes, lacksLines, when: setup.when, doubt: losesPulses(widths, periodNs) ? 'status' : undefined };
}

export const link6800: Link = { bus: '6800', activeLow: 0, plan: (survey) => plan6800(survey) };

const { address, write, read, select, reset } = LINES_8080;

/** The 8080 bus with a C/D line, which is low for data. */
export const link8080: Link = {
  bus: '8080',
  activeLow: address | write | read | select | reset,
  plan({ prefix, lines, periodNs }) {
    // Either the select or the strobe may be the narrow pulse that times a transfer.
    const widths = [write, read, select].map((line) => pulseWidths(prefix, line, lines.flip)[1]);
    const setup = { dataLines: 0xff, typicalPulseNs: Math.min(...widths.map((some) => median(some) || Infinity)) };
    return {
      connect: (probe, sink) => new Bus8080(lines, setup, probe, sink),
      doubt: widths.some((some) => losesPulses(some, periodNs)) ? 'status' : undefined,
    };
  },
};
