import { DATA, DIRECTION_AND_REGISTER, type Transfer } from '../transfers.ts';

/** The state of the chip's bus interface when the capture begins. */
export interface NibbleStart {
  /** How many data lines the host uses. */
  width: 4 | 8;
  mode: 'bytes' | 'first nibble' | 'second nibble';
  /** Nothing in the capture shows where a pair begins. */
  guessed?: boolean;
}

/** No controller of this family executes in less, so a gap this short lies inside a byte. */
const SHORTER_THAN_ANY_EXECUTION_NS = 20_000;

export const registerOf = ({ kind }: Transfer): number => kind & DIRECTION_AND_REGISTER;
export const nibbleOf = ({ value }: Transfer): number => value >> 4;

/** How much these nibbles look like text when paired from `from` on: ASCII has high nibbles 2 to 7. */
export function textLikeness(nibbles: Transfer[], from: number, to = nibbles.length): number {
  let score = 0;
  for (let i = from; i + 1 < to; i += 2) score += nibbleOf(nibbles[i]) >= 2 && nibbleOf(nibbles[i]) <= 7 ? 1 : -1;
  return score;
}

/** Works out from the first strobes whether the chip starts in 8-bit mode, and if not, at which nibble. */
export function surveyNibbles(strobes: Transfer[], hasLowLines: boolean): NibbleStart {
  const firstOther = strobes.findIndex((strobe) => registerOf(strobe) !== 0);
  const opening = strobes.slice(0, firstOther < 0 ? 16 : Math.min(firstOther, 16));
  const digits = opening.map((strobe) => nibbleOf(strobe).toString(16)).join('');
  if (/^0?3{2,}2/.test(digits)) return { width: 4, mode: 'bytes' };
  const lowNibbles = new Set(strobes.filter((strobe) => registerOf(strobe) <= DATA).map(({ value }) => value & 15));
  if (hasLowLines && (lowNibbles.size > 1 || strobes.length < 6)) return { width: 8, mode: 'bytes' };
  if (/^3{3}/.test(digits)) return { width: 8, mode: 'bytes' };
  const phase = pairPhase(strobes);
  // Short start sequences: a 2 alone, or after 0 or 3, switches a fresh chip to 4 bits before the real function set.
  const preamble = /^[03]?2(?=2)/.exec(digits)?.[0].length;
  if (preamble !== undefined && preamble % 2 === (phase ?? preamble % 2)) return { width: 4, mode: 'bytes' };
  return { width: 4, mode: phase === 1 ? 'second nibble' : 'first nibble', guessed: phase === undefined };
}

/** 0 if pairs begin at the first strobe, 1 if at the second. */
function pairPhase(strobes: Transfer[]): number | undefined {
  const change = strobes.findIndex((strobe) => registerOf(strobe) !== registerOf(strobes[0]));
  const run = strobes.slice(0, change < 0 ? undefined : change);
  const gaps = run.slice(1, 10).map((strobe, i) => strobe.latchNs - run[i].latchNs);
  const gapsAt = (phase: number) => gaps.filter((_, i) => i % 2 === phase);
  const paced = [0, 1].find((at) => gaps.length > 3 && Math.max(...gapsAt(at)) * 1.2 < Math.min(...gapsAt(1 - at)));
  if (paced !== undefined && Math.max(...gapsAt(paced)) < SHORTER_THAN_ANY_EXECUTION_NS) return paced;
  if (change > 0) return change % 2;
  if (paced !== undefined) return paced;
  const lead = registerOf(run[0] ?? { kind: 0 }) === DATA ? textLikeness(run, 0) - textLikeness(run, 1) : 0;
  return Math.abs(lead) < 4 ? undefined : Number(lead < 0);
}
