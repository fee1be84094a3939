import { type Alarm, Gauge, type GaugeRequest, type Probe } from '../probe.ts';
import { DOUBTFUL, READ, UNSEEN } from '../transfers.ts';
import { floating, PulseWatch } from './lines.ts';

export interface ParallelSetup extends Omit<GaugeRequest, 'after'> {
  /** The data lines in use. Bit 0 is DB0. */
  dataLines: number;
  typicalPulseNs: number;
}

/** The timing of the data and address lines around a latch, which is the same on both parallel buses. */
export class ParallelLines {
  readonly pulses: PulseWatch;
  addressAt = Number.NaN;
  private dataAt = Number.NaN;
  private latchAt = Number.NaN;
  private holdsAddress = false;
  private dataHold: Gauge | undefined = undefined;
  private readonly dataLines: number;
  private readonly addressHold: Gauge;
  private readonly writeSetup: Gauge;
  private readonly writeHold: Gauge;
  private readonly readDelay: Gauge;
  private readonly readHold: Gauge;
  private readonly undriven: Alarm;
  private readonly setupFitsInSample: boolean;

  constructor(probe: Probe, setup: ParallelSetup, strobe: string, width: Gauge) {
    this.dataLines = setup.dataLines;
    this.addressHold = probe.gauge('address-hold', setup);
    this.writeSetup = probe.gauge('data-setup', setup);
    this.writeHold = probe.gauge('data-hold', setup);
    // Derived lines show what the display returned, but not when.
    this.readDelay = setup.skewNs ? new Gauge() : probe.gauge('read-delay', setup);
    this.readHold = setup.skewNs ? new Gauge() : probe.gauge('read-hold', setup);
    this.undriven = probe.alarm('undriven');
    this.pulses = new PulseWatch(probe, strobe, setup.typicalPulseNs, width);
    this.setupFitsInSample = !setup.skewNs && probe.periodNs > (this.writeSetup.referee?.limitNs ?? Infinity);
  }

  addressChanged(atNs: number): void {
    if (this.holdsAddress) this.addressHold.measure(this.latchAt, atNs);
    this.holdsAddress = false;
    this.addressAt = atNs;
  }

  dataChanged(atNs: number): void {
    this.dataHold?.measure(this.latchAt, atNs);
    this.dataHold = undefined;
    this.dataAt = atNs;
  }

  /** Times a latch, given the levels before it and the lines that change with it. Returns `kind` with its doubts. */
  latch(startNs: number, atNs: number, kind: number, before: number, changed: number): number {
    this.latchAt = atNs;
    this.holdsAddress = true;
    const unseen = floating(before, this.dataLines);
    if (kind & READ) {
      if (unseen) return kind | UNSEEN;
      if (this.dataAt >= startNs) this.readDelay.measure(startNs, this.dataAt);
      this.dataHold = this.readHold;
      return kind;
    }
    this.writeSetup.measure(this.dataAt, atNs);
    this.dataHold = this.writeHold;
    if (unseen) {
      this.undriven.raise(atNs, 'data', () => [
        'a data line is undriven (x or z) when it is latched, and is read as 0 here',
        'drive every data line before the strobe ends',
      ]);
      return kind | UNSEEN;
    }
    if (!this.setupFitsInSample || !(changed & this.dataLines)) return kind;
    this.pulses.doubt(atNs);
    return kind | DOUBTFUL;
  }

  forget(): void {
    this.addressAt = this.dataAt = this.latchAt = Number.NaN;
  }
}
