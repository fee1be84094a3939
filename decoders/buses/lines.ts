import { type EdgeBatch, edgesBetween, LEVEL_BITS, MAX_TAPS } from '../../captures/edges.ts';
import { formatDuration, formatRate } from '../../captures/units.ts';
import type { Alarm, Gauge, Interval, Probe } from '../probe.ts';
import type { TransferSink } from '../transfers.ts';

/** How a capture's levels become a bus's lines. */
export interface Lines {
  /** XORed onto every record, so that a select, strobe or reset is 1 when active, and a tied pin has its level. */
  flip: number;
  /** The lines that the capture holds. */
  captured: number;
  /** An unknown level is a floating line, not a hole in the recording. */
  undriven: boolean;
}

/** The bits of a record that blind a bus. Floating data lines are normal; a floating strobe is not. */
export const blindBits = (lines: Lines, strobes: number): number => (lines.undriven ? strobes : LEVEL_BITS) << MAX_TAPS;

/** The lines that changed, counting one that began or ceased to float. */
export function changedLines(before: number, now: number): number {
  const changed = before ^ now;
  return (changed | (changed >>> MAX_TAPS)) & LEVEL_BITS;
}

export const floating = (levels: number, lines: number): boolean => ((levels >>> MAX_TAPS) & lines) !== 0;

export const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1] ?? Number.NaN;

const PULSES_TO_SAMPLE = 512;

/** The widths of a line's first pulses: those at level 0, and those at level 1. */
export function pulseWidths({ times, levels, count }: EdgeBatch, line: number, flip = 0): [number[], number[]] {
  const widths: [number[], number[]] = [[], []];
  let edgeAt = Number.NaN;
  for (let i = 1; i < count && widths[0].length < PULSES_TO_SAMPLE; i++) {
    if (!(edgesBetween(levels[i - 1], levels[i]) & line)) continue;
    if (!Number.isNaN(edgeAt)) widths[(levels[i - 1] ^ flip) & line ? 1 : 0].push(times[i] - edgeAt);
    edgeAt = times[i];
  }
  return widths;
}

/** So many pulses are one sample wide that others have probably fallen between samples. */
export const losesPulses = (widths: number[], periodNs: number): boolean =>
  widths.filter((ns) => ns < periodNs * 1.5).length * 10 > widths.length;

/** The I2C specification has inputs suppress spikes up to this width. It serves where a sheet gives no pulse width. */
const SPIKE_NS = 50;

/** Tells a runt pulse from a capture that is too coarse for pulses of any width. */
export class PulseWatch {
  /** A pulse wider than this is above suspicion. */
  readonly suspectNs: number;
  private readonly pulse: Interval = { fromNs: Number.NaN, toNs: Number.NaN };
  private readonly runtNs: number;
  private readonly glitch: Alarm;
  private readonly undersampled: Alarm;

  constructor(
    private readonly probe: Probe,
    private readonly pin: string,
    private readonly typicalNs: number,
    width: Gauge,
  ) {
    const limitNs = width.referee?.limitNs ?? SPIKE_NS;
    // A pulse just under its limit is a hurried host, not noise.
    this.runtNs = Math.min(typicalNs / 4 || 0, Math.max(limitNs / 2, Math.min(limitNs, SPIKE_NS)) * 0.999);
    this.suspectNs = Math.max(this.runtNs, probe.periodNs * 1.5);
    this.glitch = probe.alarm('glitch');
    this.undersampled = probe.alarm('undersampled');
  }

  watch(fromNs: number, toNs: number): void {
    if (!(toNs - fromNs <= this.suspectNs)) return;
    this.pulse.fromNs = fromNs;
    this.pulse.toNs = toNs;
    this.examine(this.pulse);
  }

  private examine({ fromNs, toNs }: Interval): void {
    const { pin, typicalNs } = this;
    const { periodNs } = this.probe;
    if (toNs - fromNs <= this.runtNs || typicalNs >= periodNs * 4) {
      this.glitch.raise(toNs, 'runt', () => [
        `${pin} has a pulse of ${formatDuration(toNs - fromNs)}, where ${formatDuration(typicalNs)} is usual`,
        `shorten the wire and its ground return, or add about 100 Ω in series. If only the probe saw it, add --deglitch ${Math.ceil(toNs - fromNs)}ns`,
      ]);
    } else {
      this.undersampled.raise(toNs, 'pulse', () => [
        `a pulse on ${pin} is one sample wide, so others may have fallen between samples and the decode may lack them`,
        `capture at ${formatRate(4e9 / periodNs)} or more`,
      ]);
    }
  }

  /** A data line changed in the sample of the latch, and a legal setup time would fit inside that sample. */
  doubt(atNs: number): void {
    this.undersampled.raise(atNs, 'order', () => [
      `data changed in the same sample as ${this.pin}, so the capture cannot show which came first and the value may be wrong`,
      `capture at ${formatRate(4e9 / this.probe.periodNs)} or more`,
    ]);
  }

  finish(pulses: number): void {
    this.glitch.pass(Number.NaN, pulses);
    this.undersampled.pass(Number.NaN, pulses);
  }
}

/** Times a reset pin: its pulse, and the wait from its release to the first transfer. */
export class ResetLine {
  active = false;
  /** No transfer has followed the last release yet. */
  fresh = false;
  private edgeAt = Number.NaN;
  private readonly pulse: Gauge;
  private readonly slowPulse: Gauge;
  private readonly wait: Gauge;

  constructor(
    probe: Probe,
    private readonly sink: TransferSink,
  ) {
    this.pulse = probe.gauge('reset-pulse');
    this.slowPulse = probe.gauge('slow-oscillator', { when: ['reset'], after: 'the fall of reset' });
    this.wait = probe.gauge('reset-wait');
  }

  /** `isEdge` is false where the level is merely found so, at the start or after a gap. */
  set(active: boolean, atNs: number, isEdge: boolean): void {
    if (active !== this.active) this.sink.event(active ? 'reset' : 'release', atNs);
    if (isEdge && !active) {
      this.pulse.measure(this.edgeAt, atNs);
      if (!this.pulse.referee?.breaks(this.edgeAt, atNs)) this.slowPulse.measure(this.edgeAt, atNs);
    }
    this.active = active;
    this.fresh = isEdge && !active;
    this.edgeAt = isEdge ? atNs : Number.NaN;
  }

  firstTransfer(startNs: number): void {
    this.wait.measure(this.edgeAt, startNs);
    this.fresh = false;
  }
}
