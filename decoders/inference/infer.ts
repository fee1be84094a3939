import type { Capture } from '../../captures/capture.ts';
import { slice } from '../../captures/edges.ts';
import { InputError } from '../../captures/errors.ts';
import { CHIPS, type ControllerId } from '../controllers/index.ts';
import { trialDecode } from '../decoder.ts';
import type { Link, Survey } from '../links/link.ts';
import { type Pin, type PinMap, wire } from '../pins.ts';
import { type Evidence, weigh } from './evidence.ts';
import { Signals } from './signals.ts';
import { type Wiring, wirings } from './wirings.ts';

/** A module that the capture may be of, and what is already known of its pins. */
export interface Suspect {
  controller: ControllerId;
  link: Link;
  pins: Pin[];
  fixed: PinMap;
  /** Whole maps that weak signs point to: default names, or an analyzer saved in the file. */
  hinted: PinMap[];
}

export interface Guess<S extends Suspect> extends Evidence {
  suspect: S;
  map: PinMap;
  isHinted: boolean;
}

/** A guess needs this much evidence, and this much more than any guess that decodes differently. */
const ENOUGH_BITS = 24;
const CLEAR_LEAD_BITS = 8;
const HINTED_RECORDS = 1 << 16;

type Choices = Pick<Survey, 'address' | 'wiring'>;

const mappedPins = ({ map }: Guess<Suspect>): number =>
  Object.values(map).filter((source) => source !== undefined).length;

function areRivals(a: Guess<Suspect>, b: Guess<Suspect>): boolean {
  if (a.suspect !== b.suspect) return true;
  return (
    a.fingerprint !== b.fingerprint &&
    a.suspect.pins.some(({ title, required }) => required && a.map[title] !== b.map[title])
  );
}

function guessAll<S extends Suspect>(capture: Capture, signals: Signals, suspects: S[], choices: Choices) {
  const periodNs = capture.resolution.ns;
  const guesses: Guess<S>[] = [];
  let obstacle: InputError | undefined;
  for (const suspect of suspects) {
    const { controller, link, pins, hinted } = suspect;
    const found = [...wirings({ ...suspect, signals, periodNs })];
    const isHint = (map: PinMap, hint: PinMap) =>
      pins.every(({ title, required }) => !required || map[title] === hint[title]);
    const span = found[0]?.[1] ?? slice(signals.prefix, 0, HINTED_RECORDS);
    for (const [map, records] of [...hinted.map((hint): Wiring => [hint, span]), ...found]) {
      const { taps, captured, flip } = wire(pins, map, link.activeLow);
      const lines = { captured, flip, undriven: capture.unknownIsUndriven === true };
      try {
        const setup = { ...choices, chip: CHIPS[controller], link, lines, periodNs, file: capture.name, options: {} };
        const { commands, warnings } = trialDecode(setup, signals.rewire(records, taps));
        guesses.push({
          ...weigh(controller, commands, warnings),
          suspect,
          map,
          isHinted: hinted.some((hint) => isHint(map, hint)),
        });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        obstacle ??= error;
      }
    }
  }
  // Among equals, a map that explains more of the lines comes first.
  guesses.sort((a, b) => b.bits - a.bits || mappedPins(b) - mappedPins(a));
  return { guesses, obstacle };
}

function decide<S extends Suspect>(guesses: Guess<S>[]): Guess<S> | undefined {
  const [best] = guesses;
  if (!best) return undefined;
  const close = guesses.filter((guess) => guess.bits > best.bits - CLEAR_LEAD_BITS);
  const hinted = close.find(({ isHinted }) => isHinted);
  const isSure = best.isCoherent && best.bits >= ENOUGH_BITS;
  if (isSure && !close.some((guess) => areRivals(best, guess))) return best;
  // A hint tips the balance between maps, but not between controllers.
  const isOneSuspect = isSure
    ? close.every(({ suspect }) => suspect === best.suspect)
    : guesses.every(({ suspect }) => suspect === best.suspect);
  return isOneSuspect ? hinted : undefined;
}

/** Tries every plausible wiring of every suspect. With no clear winner, it returns the leading guesses instead. */
export async function infer<S extends Suspect>(capture: Capture, suspects: S[], choices: Choices) {
  const wanted = suspects.flatMap(({ fixed }) => Object.values(fixed)).filter((source) => typeof source === 'number');
  const unwanted: number[] = [];
  for (;;) {
    const signals = await Signals.read(capture, wanted, unwanted);
    const { guesses, obstacle } = guessAll(capture, signals, suspects, choices);
    const winner = decide(guesses);
    // A free-running clock on a spare channel can fill the whole prefix before the display is spoken to.
    const flood = signals.channels.find(
      (channel) => signals.edges[channel] > signals.prefix.times.length * 0.9 && !wanted.includes(channel),
    );
    if (!winner && flood !== undefined && unwanted.length < 2 && !guesses.some(({ bits }) => bits >= ENOUGH_BITS)) {
      unwanted.push(flood);
      continue;
    }
    const candidates: Guess<S>[] = [];
    for (const guess of guesses.filter(({ bits }) => bits > Math.max(0, guesses[0].bits - CLEAR_LEAD_BITS * 2))) {
      if (candidates.length < 4 && candidates.every((other) => areRivals(other, guess))) candidates.push(guess);
    }
    return {
      winner,
      candidates,
      obstacle,
      isIdle: unwanted.length === 0 && signals.edges.every((edges) => edges === 0),
    };
  }
}
