import { type Command, FIRST_INSTRUCTION, IGNORED, OP } from '../commands.ts';
import { CHIPS, type ControllerId } from '../controllers/index.ts';
import type { WarningRule } from '../probe.ts';
import { dataByte, operationName } from '../words.ts';
import { codeEvidence, PRIORS, TEXT_EVIDENCE } from './priors.ts';

/** A loop repeats the same few bytes, and the hundredth repeat is no new evidence. */
const REPEATS_COUNTED = 8;
const RUN_BITS = 2;
const WARNING_BITS: Partial<Record<WarningRule, number>> = {
  'nibble-sync': 4,
  'partial-byte': 2,
  'unknown-command': 2,
  'no-ack': 0.1,
};
const WARNINGS_COUNTED = 24;

export interface Evidence {
  /** How much likelier this decode is to be a driver's work than chance, as a power of two. */
  bits: number;
  /** It has some variety, and little of it is implausible. */
  isCoherent: boolean;
  /** Equal for decodes that write the same bytes. */
  fingerprint: number;
}

export function weigh(controller: ControllerId, commands: Command[], warnings: Map<WarningRule, number>): Evidence {
  const chip = CHIPS[controller];
  const prior = PRIORS[controller];
  const seen = new Map<number, number>();
  const tally = { bits: 0, plausible: 0, implausible: 0, variety: 0 };
  const count = (key: number, bits: number) => {
    const repeats = seen.get(key) ?? 0;
    seen.set(key, repeats + 1);
    if (repeats < REPEATS_COUNTED) tally.bits += bits;
    if (repeats === 0 && bits > 1) tally.variety++;
  };
  let fingerprint = 0;
  let run = 0;
  for (const command of commands) {
    const { op, code, place, flags } = command;
    if (op === OP.status) count(-1, 1);
    if (op === OP.status || op === OP.read || op === OP.reset || op === OP.release) continue;
    fingerprint = (Math.imul(fingerprint, 31) + op * 256 + code) | 0;
    const byte = dataByte(chip, command);
    if (byte !== undefined && prior.textOffset !== undefined) {
      const isText = Number.isNaN(place) ? !chip.operandsFirst : chip.text?.(place, [0x20], undefined) !== undefined;
      if (isText) count(byte, TEXT_EVIDENCE[(byte + prior.textOffset) & 0xff]);
    }
    if (op === OP.write) run++;
    if (op < FIRST_INSTRUCTION && op !== OP.undefined) continue;
    if (prior.runs?.includes(run)) count(-2, RUN_BITS);
    run = 0;
    const bits = flags & IGNORED ? -2 : codeEvidence(prior.byName?.[operationName(chip, op)] ?? prior.codes)[code];
    count((op + 1) * 256 + code, bits);
    tally[bits > -2 ? 'plausible' : 'implausible']++;
  }
  for (const [rule, times] of warnings) tally.bits -= (WARNING_BITS[rule] ?? 0) * Math.min(times, WARNINGS_COUNTED);
  return {
    bits: tally.bits,
    isCoherent: tally.variety >= 4 && tally.implausible * 4 <= tally.plausible + 4,
    fingerprint,
  };
}
