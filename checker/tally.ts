import type { Resolution } from '../captures/capture.ts';
import type { Command } from '../decoders/commands.ts';
import { Gauge, type GaugeRequest, type Interval, type Referee } from '../decoders/probe.ts';
import { Histogram } from './histogram.ts';
import { isAdvisory, type Limit } from './limits.ts';
import type { Waiver } from './schemas.ts';

/** One interval that is kept for the report. */
export interface Mark {
  fromNs: number;
  toNs: number;
  measuredNs: number;
  /** The last status read before the access said busy. */
  busy?: boolean;
  /** The command that the interval belongs to, once that is known. */
  command?: Command;
}

export type Outcome = 'passed' | 'failed' | 'unresolved' | 'doubted' | 'waived';

/** What a tally needs of the judge. */
export interface Bench {
  resolution: Resolution;
  fromNs: number;
  toNs: number;
  marginPercent: number;
  histograms: boolean;
  /** Finds the command of a mark that is being kept. */
  attach(tally: Tally, mark: Mark): void;
  /** Told of every violation. Returns whether there is still room to list it. */
  violated(tally: Tally, fromNs: number, toNs: number, waived: boolean): boolean;
}

/** Absorbs floating-point noise in a comparison of times. */
const EPSILON_NS = 1e-3;

/** Judges and counts the intervals of one limit, and keeps the worst of each outcome. */
export class Tally implements Referee {
  readonly gauge = new Gauge();
  /** The datasheet's figure, tightened by any required margin. Undefined where there is only a handshake. */
  readonly limitNs: number | undefined;
  readonly uncertaintyNs: number;
  /** 1 for a minimum and -1 for a maximum. */
  readonly sign: number;
  readonly counts: Record<Outcome, number> = { passed: 0, failed: 0, unresolved: 0, doubted: 0, waived: 0 };
  readonly worst: Partial<Record<Outcome | 'busy', Mark>> = {};
  readonly listed: (Mark & { waived: boolean })[] = [];
  readonly histogram: Histogram | undefined;
  /** How many of the failures were accesses after a busy status. */
  busy = 0;
  isListFull = false;
  readonly after: string | undefined;
  private readonly skewNs: number;
  private readonly inDoubt: boolean;
  private readonly gridNs: number;
  private readonly advisory: boolean;
  private readonly hasFastPath: boolean;

  constructor(
    readonly limit: Limit,
    { after, skewNs = 0, inDoubt = false }: GaugeRequest,
    readonly waiver: Waiver | undefined,
    private readonly bench: Bench,
  ) {
    const { resolution, marginPercent } = bench;
    this.after = after;
    this.skewNs = skewNs;
    this.inDoubt = inDoubt;
    const sheetNs = limit.minNs ?? limit.maxNs;
    this.advisory = isAdvisory(limit.rule);
    this.sign = limit.maxNs === undefined ? 1 : -1;
    this.limitNs = sheetNs && !this.advisory ? (sheetNs * (100 + this.sign * marginPercent)) / 100 : sheetNs;
    this.uncertaintyNs = resolution.ns + skewNs;
    this.gridNs = resolution.onGrid ? resolution.ns : 0;
    this.histogram = bench.histograms ? new Histogram(resolution.ns) : undefined;
    this.hasFastPath = this.sign > 0 && !bench.histograms && bench.fromNs === -Infinity && bench.toNs === Infinity;
    this.gauge.referee = this;
    this.gauge.quietNs = Infinity;
  }

  get passed(): number {
    return this.counts.passed + this.gauge.passed;
  }

  /** Time stamps are rounded when they are written, but the interval between them is a whole number of samples. */
  private lengthOf(fromNs: number, toNs: number): number {
    return this.gridNs ? Math.round((toNs - fromNs) / this.gridNs) * this.gridNs : toNs - fromNs;
  }

  /** Two derived lines that change together do so exactly: one write to a port moved both. */
  uncertaintyOf(measuredNs: number): number {
    return this.skewNs && measuredNs === 0 ? 0 : this.uncertaintyNs;
  }

  private outcomeOf(measuredNs: number): Outcome {
    const spareNs = this.sign * (measuredNs - (this.limitNs ?? Number.NaN));
    const doubtNs = this.uncertaintyOf(measuredNs) - EPSILON_NS;
    if (spareNs >= doubtNs) return 'passed';
    if (spareNs <= -doubtNs) return this.inDoubt && !this.advisory ? 'doubted' : 'failed';
    return this.advisory ? 'passed' : 'unresolved';
  }

  breaks(fromNs: number, toNs: number): boolean {
    return toNs - fromNs < (this.limitNs ?? 0) && this.outcomeOf(this.lengthOf(fromNs, toNs)) === 'failed';
  }

  private isInRange(fromNs: number, toNs: number): boolean {
    const atNs = Math.max(fromNs, toNs);
    return atNs >= this.bench.fromNs && atNs <= this.bench.toNs;
  }

  examine({ fromNs, toNs }: Interval): void {
    if (!this.isInRange(fromNs, toNs)) return;
    const measuredNs = this.lengthOf(fromNs, toNs);
    this.histogram?.add(measuredNs);
    const outcome = this.outcomeOf(measuredNs);
    if (outcome === 'passed') this.pass(fromNs, toNs, measuredNs);
    else this.count(outcome, fromNs, toNs, measuredNs, false);
  }

  overrule(fromNs: number, toNs: number, verdict: 'ready' | 'busy' | 'doubtful'): void {
    if (!this.isInRange(fromNs, toNs)) return;
    if (verdict === 'ready') this.counts.passed++;
    else
      this.count(
        verdict === 'busy' ? 'failed' : 'doubted',
        fromNs,
        toNs,
        this.lengthOf(fromNs, toNs),
        verdict === 'busy',
      );
  }

  private pass(fromNs: number, toNs: number, measuredNs: number): void {
    this.counts.passed++;
    const worst = this.worst.passed;
    if (worst && this.sign * (measuredNs - worst.measuredNs) > -EPSILON_NS) return;
    this.worst.passed = { fromNs, toNs, measuredNs };
    if (this.hasFastPath) this.gauge.quietNs = measuredNs - Math.max(this.gridNs * 0.49, EPSILON_NS / 2);
  }

  private count(judged: Outcome, fromNs: number, toNs: number, measuredNs: number, busy: boolean): void {
    const waived = this.waiver !== undefined && measuredNs >= (this.waiver.downToNs ?? -Infinity);
    const outcome = waived ? 'waived' : judged;
    this.counts[outcome]++;
    if (busy && !waived) this.busy++;
    const slot = busy && !waived ? 'busy' : outcome;
    const worst = this.worst[slot];
    if (!worst || this.sign * (measuredNs - worst.measuredNs) < -EPSILON_NS) {
      this.worst[slot] = { fromNs, toNs, measuredNs, busy };
      this.bench.attach(this, this.worst[slot]);
    }
    if (judged !== 'failed' || this.advisory || !this.bench.violated(this, fromNs, toNs, waived)) return;
    this.listed.push({ fromNs, toNs, measuredNs, busy, waived });
    this.bench.attach(this, this.listed[this.listed.length - 1]);
  }
}
