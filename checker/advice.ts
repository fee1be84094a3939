/** The words of a timing finding: what was measured, and what to change. */
import { formatDuration, formatRate } from '../captures/units.ts';
import type { Command } from '../decoders/commands.ts';
import type { PinTitles } from '../decoders/pins.ts';
import type { RuleId, Words } from '../decoders/probe.ts';
import type { Mark, Tally } from './tally.ts';

export interface Phrasebook {
  pins: PinTitles;
  /** The host could poll the busy flag on this bus. */
  canPoll: boolean;
  describe(command: Command): string;
}

/** An interval's description and its cure. In both, % stands for a time: the one measured, and the one that is lacking. */
function phrases({
  address,
  direction,
  strobe,
  select,
  reset,
  clock,
  write,
}: PinTitles): Partial<Record<RuleId, Words>> {
  // A module behind an expander names only the expander's pins.
  const register = direction || !address ? `${address ?? 'RS'} or ${direction ?? 'RW'}` : address;
  const enable = strobe ?? 'E';
  const latch = write ? 'the strobe ends' : address && clock ? `the byte's last ${clock} rise` : `${enable} falls`;
  const setupEdge = write ? latch : address && clock ? `the byte's last ${clock} pulse` : `${enable} rises`;
  const slower = 'lower the clock rate';
  return {
    'enable-cycle': [`${enable} rose again after %`, `leave % more between ${enable} pulses`],
    'enable-high': [`${enable} was high for %`, `keep ${enable} high % longer`],
    'strobe-width': ['the strobe was low for %', 'keep the strobe and the select low % longer, or add a wait state'],
    'clock-cycle': [`a ${clock} period was %`, `${slower}: each period needs % more`],
    'clock-high': [`${clock} was high for %`, `${slower}, or keep ${clock} high % longer`],
    'clock-low': [`${clock} was low for %`, `${slower}, or keep ${clock} low % longer`],
    'address-setup': [
      `${register} was steady for % before ${setupEdge}`,
      `set ${register} % earlier, in a step of its own`,
    ],
    'address-hold': [`${register} changed % after ${latch}`, `hold ${register} % longer`],
    'data-setup': ['data was steady for % before it was latched', 'set the data % earlier, or delay the latching edge'],
    'data-hold': ['data changed % after it was latched', 'hold the data % longer, and change it in a step of its own'],
    'read-delay': [
      'read data settled after %',
      'look for load or a second driver on the data lines, and sample them % later',
    ],
    'read-hold': ['read data changed % after the strobe ended', 'wait % longer before driving the data lines again'],
    'select-setup': [`${select} was active for % before the first clock edge`, `select the display % earlier`],
    'select-hold': [`${select} ended % after the last clock rise`, `keep the display selected % longer`],
    'start-setup': [`${clock} was high for % before a repeated start`, `${slower}, or delay the start by %`],
    'start-hold': [`${clock} fell % after a start`, `${slower}, or hold the start % longer`],
    'stop-setup': [`${clock} was high for % before a stop`, `${slower}, or delay the stop by %`],
    'bus-free': ['the bus was free for % between messages', 'wait % longer after each stop'],
    'reset-pulse': [`${reset} was low for %`, `hold ${reset} low % longer`],
    'reset-wait': [`the first command came % after ${reset} rose`, `wait % longer after raising ${reset}`],
  };
}

/** The time that would make an interval pass, rounded up to two digits. */
export function lackingNs(tally: Tally, { measuredNs }: Mark): number {
  const ns = Math.max(1, tally.sign * ((tally.limitNs ?? 0) - measuredNs) + tally.uncertaintyOf(measuredNs));
  const step = Math.max(1, 10 ** (Math.floor(Math.log10(ns)) - 1));
  return Math.ceil(ns / step - 1e-9) * step;
}

function waitWords({ limit, after }: Tally, mark: Mark, book: Phrasebook, needs: string, lacking: string): Words {
  const subject = mark.command ? book.describe(mark.command) : 'the next access';
  const came = `${subject} came ${formatDuration(mark.measuredNs)} after ${after}`;
  const cure = `wait ${lacking} longer after ${after}`;
  if (mark.busy) return [`${came}, and the last status read said busy`, 'repeat the status read until it says ready'];
  if (limit.rule === 'init-wait') return [`in the start-up sequence, ${came}, where ${needs} is asked for`, cure];
  const orPoll = book.canPoll ? ', or poll the busy flag' : '';
  if (limit.rule === 'execution') return [`${came}, which takes ${needs}`, cure + orPoll];
  if (limit.when?.includes('reset')) {
    return [
      `reset was low for ${formatDuration(mark.measuredNs)}, and a slow clock needs ${needs}`,
      `hold it low ${lacking} longer`,
    ];
  }
  return [`${came}, which takes ${needs} on a chip with the slowest oscillator allowed`, cure + orPoll];
}

export function intervalWords(tally: Tally, mark: Mark, book: Phrasebook): Words {
  const { limit, limitNs = 0, sign } = tally;
  const sheetNs = limit.minNs ?? limit.maxNs ?? 0;
  const needs =
    formatDuration(limitNs) + (limitNs === sheetNs ? '' : ` (${formatDuration(sheetNs)} and the required margin)`);
  const lacking = formatDuration(lackingNs(tally, mark));
  const phrase = phrases(book.pins)[limit.rule];
  if (!phrase) return waitWords(tally, mark, book, needs, lacking);
  const during = mark.command && !limit.rule.startsWith('reset') ? ` (${book.describe(mark.command)})` : '';
  const fastest =
    limit.rule === 'clock-cycle' ? ` (at most ${formatRate(Number((1e9 / limitNs).toPrecision(3)))})` : '';
  return [
    `${phrase[0].replace('%', formatDuration(mark.measuredNs))}; ${limit.symbol} is ${sign > 0 ? 'at least' : 'at most'} ${needs}${during}`,
    phrase[1].replace('%', lacking) + fastest,
  ];
}

const USUAL_RATES = Array.from({ length: 9 }, (_, decade) =>
  [1, 2, 2.5, 4, 5].map((step) => step * 10 ** (decade + 3)),
).flat();

/** The rate whose period is no more than the distance from the measurement to the limit, nor than the limit itself. */
export function settlingRate(measuredNs: number, limitNs: number, periodNs: number): number {
  const neededNs = Math.min(Math.abs(measuredNs - limitNs) || periodNs / 4, limitNs || Infinity, periodNs / 2);
  const hz = 1e9 / Math.max(neededNs, Math.min(limitNs, periodNs) / 10);
  return USUAL_RATES.find((rate) => rate >= hz * 0.999) ?? Math.ceil(hz);
}
