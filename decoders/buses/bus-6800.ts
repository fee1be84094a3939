import { ALL_UNKNOWN, type EdgeBatch } from '../../captures/edges.ts';
import type { Alarm, Gauge, Probe } from '../probe.ts';
import { type Bus, DIRECTION_AND_REGISTER, READ, type TransferSink } from '../transfers.ts';
import { blindBits, changedLines, type Lines } from './lines.ts';
import { ParallelLines, type ParallelSetup } from './parallel-lines.ts';

/** Bits 0 to 7 are the data lines. RS and RW lie so that a shift makes them a transfer's kind. */
export const LINES_6800 = { address: 1 << 8, direction: 1 << 9, strobe: 1 << 10 };
const ADDRESS = LINES_6800.address | LINES_6800.direction;
const ENABLE = LINES_6800.strobe;

/** The Motorola 6800 bus: RS and RW are set, E rises, and its fall latches the data. */
export class Bus6800 implements Bus {
  private previous = ALL_UNKNOWN;
  private riseAt = Number.NaN;
  private fallAt = Number.NaN;
  private strobes = 0;
  private steadyStrobes = 0;
  private readonly blind: number;
  private readonly cycle: Gauge;
  private readonly writeWidth: Gauge;
  private readonly readWidth: Gauge;
  private readonly addressSetup: Gauge;
  private readonly addressChange: Alarm;
  private readonly timing: ParallelLines;

  constructor(
    private readonly lines: Lines,
    private readonly setup: ParallelSetup,
    probe: Probe,
    private readonly sink: TransferSink,
  ) {
    const { when = [] } = setup;
    this.blind = blindBits(lines, ENABLE);
    this.cycle = probe.gauge('enable-cycle', setup);
    this.writeWidth = probe.gauge('enable-high', { ...setup, when: [...when, 'write'] });
    this.readWidth = probe.gauge('enable-high', { ...setup, when: [...when, 'read'] });
    this.addressSetup = probe.gauge('address-setup', setup);
    this.addressChange = probe.alarm('address-change');
    this.timing = new ParallelLines(probe, setup, 'E', this.writeWidth);
  }

  feed({ times, levels, count }: EdgeBatch): void {
    const { timing, blind } = this;
    const { flip } = this.lines;
    const { dataLines } = this.setup;
    let before = this.previous;
    for (let i = 0; i < count; i++) {
      const now = levels[i] ^ flip;
      if ((before | now) & blind) this.lose(times, i, before);
      else {
        const changed = changedLines(before, now);
        if (changed & before & ENABLE) this.latch(times, i, before, changed);
        if (changed & ADDRESS) timing.addressChanged(times[i]);
        if (changed & dataLines) timing.dataChanged(times[i]);
        if (changed & now & ENABLE) this.rise(times[i]);
      }
      before = now;
    }
    this.previous = before;
  }

  private lose(times: Float64Array, at: number, before: number): void {
    if (!(before & this.blind)) this.sink.event('gap', times[at]);
    this.riseAt = this.fallAt = Number.NaN;
    this.timing.forget();
  }

  private rise(atNs: number): void {
    this.cycle.measure(this.riseAt, atNs);
    this.addressSetup.measure(this.timing.addressAt, atNs);
    this.timing.pulses.watch(this.fallAt, atNs);
    this.riseAt = atNs;
  }

  private latch(times: Float64Array, at: number, before: number, changed: number): void {
    const atNs = times[at];
    const { riseAt, timing } = this;
    this.fallAt = atNs;
    if (Number.isNaN(riseAt)) return;
    const kind = (before >> 8) & DIRECTION_AND_REGISTER;
    (kind & READ ? this.readWidth : this.writeWidth).measure(riseAt, atNs);
    timing.pulses.watch(riseAt, atNs);
    if (timing.addressAt > riseAt) this.warnOfLateAddress();
    else this.steadyStrobes++;
    this.strobes++;
    const judged = timing.latch(riseAt, atNs, kind, before, changed);
    this.sink.transfer(riseAt, atNs, atNs, judged, before & this.setup.dataLines);
  }

  private warnOfLateAddress(): void {
    this.addressChange.raise(this.timing.addressAt, 'late', () => [
      'RS or RW changed while E was high. The datasheet has them steady from before E rises; the levels at its fall are used here',
      'set RS and RW first, then raise E, and let E rest low',
    ]);
  }

  end(atNs: number): void {
    this.timing.pulses.finish(this.strobes);
    this.addressChange.pass(Number.NaN, this.steadyStrobes);
    this.sink.event('end', atNs);
  }
}
