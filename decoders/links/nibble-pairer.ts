import { formatInstant } from '../../captures/units.ts';
import type { Alarm, Probe } from '../probe.ts';
import {
  type BusEvent,
  DATA,
  DIRECTION_AND_REGISTER,
  DOUBTFUL,
  NO_WAIT_OWED,
  READ,
  SLIPPED,
  type Transfer,
  type TransferSink,
  UNSEEN,
} from '../transfers.ts';
import { Slip } from './nibble-slip.ts';
import { type NibbleStart, nibbleOf, registerOf, surveyNibbles } from './nibble-start.ts';

const LOOK_AHEAD = 4;
const LOOK_AHEAD_AFTER_GAP = 64;
const MAX_RUN = 200;
const RESTART_PAUSE_NS = 1e6;

const isWake = (strobe: Transfer | undefined) =>
  strobe !== undefined && registerOf(strobe) === 0 && nibbleOf(strobe) === 3;

/**
 * The bus interface of the HD44780 and its kin, which takes a byte in one strobe or two as the DL bit says.
 * It pairs strobes as the chip does, by count alone, and watches for the host's pairs to differ.
 */
export class NibblePairer implements TransferSink {
  private mode: NibbleStart['mode'] | 'unknown';
  private queue: Transfer[] = [];
  /** The strobes since RS or RW last changed, which is the last point at which the step was certain. */
  private run: Transfer[] = [];
  private slipped = false;
  private slip: Slip | undefined = undefined;
  private pairGapNs = Number.NaN;
  private wakes = 0;
  private readonly alarm: Alarm;

  constructor(
    private readonly start: NibbleStart,
    private readonly probe: Probe,
    private readonly sink: TransferSink,
  ) {
    this.mode = start.mode;
    this.alarm = probe.alarm('nibble-sync');
  }

  transfer(startNs: number, _firstLatchNs: number, latchNs: number, kind: number, value: number): void {
    if (this.mode === 'bytes' && this.queue.length === 0) {
      this.single(startNs, latchNs, kind, value);
      return;
    }
    this.queue.push({ startNs, latchNs, kind, value });
    while (this.queue.length >= (this.mode === 'unknown' ? LOOK_AHEAD_AFTER_GAP : LOOK_AHEAD)) this.advance();
  }

  event(event: BusEvent, atNs: number): void {
    while (this.queue.length) this.advance();
    this.reportSlip();
    if (event === 'gap' && this.start.width === 4) this.mode = 'unknown';
    this.sink.event(event, atNs);
  }

  private advance(): void {
    const { queue } = this;
    if (this.mode === 'unknown') this.mode = surveyNibbles(queue, false).mode;
    if (this.mode === 'first nibble' && queue.length > 1 && !this.restarts()) {
      this.pair(queue[0], queue[1]);
      return;
    }
    const strobe = queue.shift() as Transfer;
    if (this.mode === 'bytes') this.single(strobe.startNs, strobe.latchNs, strobe.kind, strobe.value);
    else {
      this.mode = 'first nibble';
      this.slip?.add(strobe);
    }
  }

  /** Three 3s bring the chip to 8-bit mode from any state. A nibble left over before them is dropped. */
  private restarts(): boolean {
    const { queue } = this;
    if (!isWake(queue[1]) || !isWake(queue[2])) return false;
    if (!isWake(queue[0])) {
      const pauseNs = queue[1].latchNs - queue[0].latchNs;
      const paused = pauseNs > Math.max(RESTART_PAUSE_NS, queue[2].latchNs - queue[1].latchNs);
      if (!isWake(queue[3]) || !(paused || this.slipped || registerOf(queue[0]) !== 0)) return false;
      const { latchNs } = queue.shift() as Transfer;
      if (!this.slipped) this.probe.note(`The host restarted after half a byte, at ${formatInstant(latchNs)}.`);
    }
    this.reportSlip();
    this.mode = 'bytes';
    this.slipped = false;
    this.run = [];
    return true;
  }

  private single(startNs: number, latchNs: number, kind: number, value: number): void {
    this.wakes = !(kind & DIRECTION_AND_REGISTER) && value >> 4 === 3 ? this.wakes + 1 : 0;
    // A chip that was already in 4-bit mode takes the first two 3s as one instruction.
    const mayBePaired = this.wakes === 2 && this.start.width === 4;
    if (this.wakes === 3) this.slipped = false;
    const isStartUp = !(kind & DATA) && (kind & READ || value >> 4 <= 3);
    if (this.start.width === 4 && !isStartUp && !this.slipped) {
      this.slipped = true;
      this.alarm.raise(latchNs, 'eight bits', () => [
        'a function set has put the chip in 8-bit mode, so it takes each nibble of this 4-line bus as a whole byte',
        'keep DL at 0 in the function set: 28 and not 38',
      ]);
    }
    this.emit(startNs, latchNs, latchNs, kind | (mayBePaired ? NO_WAIT_OWED : 0), value);
  }

  private pair(high: Transfer, low: Transfer): void {
    const isMixed = registerOf(high) !== registerOf(low);
    if (this.run.length && registerOf(this.run[0]) !== registerOf(high)) {
      this.run = [];
      this.slipped = false;
    }
    if (this.run.length >= MAX_RUN) this.run.splice(0, MAX_RUN / 2);
    this.run.push(high);
    if (this.slip?.add(high)) this.reportSlip();
    if (!this.slipped && (isMixed || this.standsAlone())) {
      this.reportSlip();
      this.slip = this.standsAlone() ? new Slip([high]) : Slip.within(this.run, low.latchNs);
      this.slipped = true;
    }
    if (isMixed) this.run = [];
    this.run.push(low);
    if (this.slip?.add(low)) this.reportSlip();
    if (!this.slipped) {
      this.pairGapNs = low.latchNs - high.latchNs;
      this.alarm.pass(low.latchNs);
    }
    this.queue.shift();
    this.queue.shift();
    this.wakes = 0;
    const kind = low.kind | (high.kind & (DOUBTFUL | UNSEEN));
    this.emit(high.startNs, high.latchNs, low.latchNs, kind, (high.value & 0xf0) | nibbleOf(low));
  }

  /** The next strobe is far from the one after it, which with its own successor has the spacing of a pair. */
  private standsAlone(): boolean {
    const { queue, pairGapNs } = this;
    if (queue.length < 3 || registerOf(queue[1]) !== registerOf(queue[2])) return false;
    const afterNs = queue.length > 3 ? queue[3].latchNs - queue[2].latchNs : Infinity;
    return (
      queue[1].latchNs - queue[0].latchNs > pairGapNs * 4 &&
      queue[2].latchNs - queue[1].latchNs < pairGapNs * 1.5 &&
      afterNs > pairGapNs * 4
    );
  }

  private emit(startNs: number, firstLatchNs: number, latchNs: number, kind: number, byte: number): void {
    const isFunctionSet = !(kind & DIRECTION_AND_REGISTER) && byte >> 5 === 1;
    if (isFunctionSet) this.mode = byte & 0x10 ? 'bytes' : 'first nibble';
    this.sink.transfer(startNs, firstLatchNs, latchNs, this.slipped ? kind | SLIPPED : kind, byte);
  }

  private reportSlip(): void {
    const { slip } = this;
    if (slip) this.alarm.raise(slip.atNs, 'slip', () => slip.words());
    this.slip = undefined;
  }
}
