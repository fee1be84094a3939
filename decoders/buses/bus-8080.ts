import { ALL_UNKNOWN, type EdgeBatch } from '../../captures/edges.ts';
import type { Gauge, Probe } from '../probe.ts';
import { type Bus, DATA, READ, type TransferSink } from '../transfers.ts';
import { blindBits, changedLines, floating, type Lines, ResetLine } from './lines.ts';
import { ParallelLines, type ParallelSetup } from './parallel-lines.ts';

/** Bits 0 to 7 are the data lines. */
export const LINES_8080 = { address: 1 << 8, write: 1 << 9, read: 1 << 10, select: 1 << 11, reset: 1 << 12 };
const { address: ADDRESS, write: WRITE_STROBE, read: READ_STROBE, select: SELECT, reset: RESET } = LINES_8080;
const STROBES = WRITE_STROBE | READ_STROBE;

/** The strobes that reach the chip. */
const activeStrobes = (levels: number): number => (levels & SELECT ? levels & STROBES : 0);

/** The Intel 8080 bus: a transfer lasts while the select and one strobe are both active, and is latched as that ends. */
export class Bus8080 implements Bus {
  private previous = ALL_UNKNOWN;
  private startAt = Number.NaN;
  private latchAt = Number.NaN;
  private strobes = 0;
  private readonly blind: number;
  private readonly writeWidth: Gauge;
  private readonly readWidth: Gauge;
  private readonly addressSetup: Gauge;
  private readonly timing: ParallelLines;
  private readonly reset: ResetLine;

  constructor(
    private readonly lines: Lines,
    private readonly setup: ParallelSetup,
    probe: Probe,
    private readonly sink: TransferSink,
  ) {
    this.blind = blindBits(lines, STROBES | SELECT);
    this.writeWidth = probe.gauge('strobe-width', { when: ['write'] });
    this.readWidth = probe.gauge('strobe-width', { when: ['read'] });
    this.addressSetup = probe.gauge('address-setup');
    this.timing = new ParallelLines(probe, setup, 'the strobe', this.writeWidth);
    this.reset = new ResetLine(probe, sink);
  }

  feed({ times, levels, count }: EdgeBatch): void {
    const { timing, blind } = this;
    const { flip } = this.lines;
    const { dataLines } = this.setup;
    let before = this.previous;
    for (let i = 0; i < count; i++) {
      const now = levels[i] ^ flip;
      const atNs = times[i];
      if ((before | now) & blind) this.lose(atNs, before, now);
      else {
        const changed = changedLines(before, now);
        if (changed & (STROBES | SELECT)) this.strobe(atNs, before, now, changed);
        if (changed & ADDRESS) timing.addressChanged(atNs);
        if (changed & dataLines) timing.dataChanged(atNs);
        if (changed & RESET) this.resetChanged(atNs, now, !floating(before | now, RESET));
      }
      before = now;
    }
    this.previous = before;
  }

  private strobe(atNs: number, before: number, now: number, changed: number): void {
    const was = activeStrobes(before);
    const is = activeStrobes(now);
    if (was === is) return;
    // Both strobes at once is no transfer. Hosts do it while they configure their pins.
    if (is === STROBES || was === STROBES) {
      this.startAt = Number.NaN;
      return;
    }
    if (was && !Number.isNaN(this.startAt)) this.latch(atNs, was, before, changed);
    this.startAt = is ? atNs : Number.NaN;
    const { pulses } = this.timing;
    if (is && !was) pulses.watch(this.latchAt, atNs);
  }

  private latch(atNs: number, strobe: number, before: number, changed: number): void {
    const { startAt, timing, reset } = this;
    let kind = (before & ADDRESS ? DATA : 0) | (strobe === READ_STROBE ? READ : 0);
    if (!reset.active) {
      (kind & READ ? this.readWidth : this.writeWidth).measure(startAt, atNs);
      timing.pulses.watch(startAt, atNs);
      this.addressSetup.measure(timing.addressAt, atNs);
      kind = timing.latch(startAt, atNs, kind, before, changed);
      if (reset.fresh) reset.firstTransfer(startAt);
      this.latchAt = atNs;
      this.strobes++;
    }
    this.sink.transfer(startAt, atNs, atNs, kind, before & this.setup.dataLines);
  }

  private resetChanged(atNs: number, now: number, isEdge: boolean): void {
    this.reset.set((now & RESET) !== 0 && !floating(now, RESET), atNs, isEdge);
    // A strobe that began before this edge is a fragment, unless it began with it.
    if (this.startAt !== atNs) this.startAt = Number.NaN;
  }

  private lose(atNs: number, before: number, now: number): void {
    if (!(before & this.blind)) this.sink.event('gap', atNs);
    this.startAt = this.latchAt = Number.NaN;
    this.timing.forget();
    if (!(now & this.blind)) this.resetChanged(atNs, now, false);
  }

  end(atNs: number): void {
    this.timing.pulses.finish(this.strobes);
    this.sink.event('end', atNs);
  }
}
