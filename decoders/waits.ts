import { OP } from './commands.ts';
import type { Chip, ChipState } from './controllers/chip.ts';
import type { Plan } from './links/link.ts';
import type { Alarm, Gauge, Probe } from './probe.ts';
import { DOUBTFUL, NO_WAIT_OWED, SLIPPED, UNSEEN } from './transfers.ts';
import { operationName } from './words.ts';

const IN_DOUBT = DOUBTFUL | SLIPPED | UNSEEN;

/** Times the waits between accesses: execution times, the busy flag, and the start-up sequence. */
export class Waits {
  private op: number | undefined = undefined;
  private kind = 0;
  private latchAt = Number.NaN;
  private status: 'unread' | 'unseen' | 'ready' | 'busy' = 'unread';
  /** The waits before the latest two commands, for the start-up sequence. */
  private recent: { fromNs: number; toNs: number; op: number | undefined }[] = [];
  private readonly executions: { usual: Gauge; slow: Gauge }[] = [];
  private readonly startUp: ((code: number | undefined) => void) | undefined;
  private readonly statusCheck: Alarm | undefined;

  constructor(
    private readonly chip: Chip,
    private readonly probe: Probe,
    private readonly circumstances: { canRead: boolean } & Pick<Plan, 'skewNs' | 'when' | 'doubt'>,
  ) {
    // The rule is listed even where it cannot be checked.
    const statusCheck = chip.handshake && probe.alarm('status-check');
    this.statusCheck = circumstances.canRead ? statusCheck : undefined;
    this.startUp = chip.startUp?.((when, back = 0) => {
      const { fromNs, toNs, op = OP.undefined } = this.recent[back];
      const request = {
        when: [when, ...(circumstances.when ?? [])],
        after: operationName(chip, op),
        skewNs: circumstances.skewNs,
      };
      probe.gauge('init-wait', request).measure(fromNs, toNs);
    });
  }

  statusRead(state: ChipState, kind: number, status: number): void {
    if (kind & IN_DOUBT) this.status = 'unseen';
    else if (this.chip.isReady) this.status = this.chip.isReady(state, status) ? 'ready' : 'busy';
  }

  /** Judges the wait before an access, and says whether the display may have missed the access. */
  before(atNs: number, kind: number, code: number | undefined): boolean {
    const { op, status } = this;
    if (this.startUp && (code !== undefined || op !== OP.write)) {
      this.recent = [{ fromNs: this.latchAt, toNs: atNs, op }, this.recent[0]];
      this.startUp(code);
    }
    if (!this.chip.isReady || op === undefined || kind & NO_WAIT_OWED) return false;
    if (status !== 'unread') this.statusCheck?.pass(atNs);
    else {
      this.statusCheck?.raise(atNs, 'unread', () => [
        'an access has no status read before it, and the chip drops a byte that comes while it is not ready',
        'read the status until STA0 and STA1 are both 1 (STA3 or STA2 in auto mode) before every byte',
      ]);
    }
    this.executions[op] ??= this.gaugesAfter(op);
    const { usual, slow } = this.executions[op];
    const { latchAt } = this;
    const { doubt } = this.circumstances;
    if (status === 'ready' || status === 'busy') {
      const verdict = status === 'busy' && doubt ? 'doubtful' : status;
      usual.referee?.overrule(latchAt, atNs, verdict);
      return verdict === 'busy';
    }
    if (this.chip.handshake) return false;
    const isShort = usual.referee?.breaks(latchAt, atNs) === true;
    if (isShort && ((kind | this.kind) & IN_DOUBT || status === 'unseen' || doubt === 'bytes')) {
      usual.referee?.overrule(latchAt, atNs, 'doubtful');
      return false;
    }
    usual.measure(latchAt, atNs);
    if (!isShort && status === 'unread') slow.measure(latchAt, atNs);
    return isShort;
  }

  after(op: number, latchNs: number, kind: number): void {
    this.op = op;
    this.latchAt = latchNs;
    this.kind = kind;
    this.status = 'unread';
  }

  /** After a gap or a reset, no wait is owed. */
  forget(): void {
    this.op = undefined;
    this.latchAt = Number.NaN;
    this.status = 'unread';
  }

  private gaugesAfter(op: number) {
    const { chip, probe } = this;
    const request = {
      when: [chip.table.at(op)?.time ?? 'other'],
      after: operationName(chip, op),
      skewNs: this.circumstances.skewNs,
    };
    return { usual: probe.gauge('execution', request), slow: probe.gauge('slow-oscillator', request) };
  }
}
