import { type EdgeBatch, edgesBetween } from '../../captures/edges.ts';
import { LINES_SPI } from './bus-spi.ts';
import { blindBits, type Lines, median } from './lines.ts';

const { clock: CLOCK, address: ADDRESS, select: SELECT, reset: RESET } = LINES_SPI;
/** A later slip must not outvote the start, so voting stops once this much evidence is in. */
const ENOUGH_VOTES = 24;

/**
 * How many of the first clocks finish a byte that began before the capture did.
 * The end of the first frame says so exactly. Failing that, D/C changes and pauses fall between bytes.
 * Undefined where nothing shows it.
 */
export function leadingBits({ times, levels, count }: EdgeBatch, lines: Lines): number | undefined {
  const blind = blindBits(lines, CLOCK | SELECT);
  let first = 0;
  while (first < count && levels[first] & blind) first++;
  if (!((levels[first] ^ lines.flip) & SELECT)) return 0;
  const rises: number[] = [];
  const addressChanges = new Set<number>();
  for (let i = first + 1; i < count && !(levels[i] & blind); i++) {
    const changed = edgesBetween(levels[i - 1], levels[i]);
    if (changed & ADDRESS) addressChanges.add(rises.length);
    if (changed & levels[i] & CLOCK) rises.push(times[i]);
    if (changed & (SELECT | RESET)) return rises.length % 8;
  }
  const periods = rises.slice(1).map((time, i) => time - rises[i]);
  const usual = median(periods);
  const votes = new Array<number>(8).fill(0);
  for (let i = 1; i < rises.length && Math.max(...votes) < ENOUGH_VOTES; i++) {
    votes[i % 8] += (addressChanges.has(i) ? 2 : 0) + (periods[i - 1] > usual * 1.25 ? 1 : 0);
  }
  const [best, second] = [...votes].sort((a, b) => b - a);
  return best > second ? votes.indexOf(best) : undefined;
}
