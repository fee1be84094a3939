/** One capture's decode and judgement, from edges to report. It runs the same in a worker and on the main thread. */
import type { Capture } from '../captures/capture.ts';
import type { EdgeBatch } from '../captures/edges.ts';
import { InputError, printable } from '../captures/errors.ts';
import { captureFacts } from '../captures/summary.ts';
import { formatInstant, tidyNs } from '../captures/units.ts';
import { Judge } from '../checker/judge.ts';
import { limitFor, limitsAt } from '../checker/limits.ts';
import { type Report, verdictOf } from '../checker/report.ts';
import { type Circumstances, ruleReports, violationsOf } from '../checker/rule-reports.ts';
import { type Command, FIRST_INSTRUCTION, OP, packCommand, ROW } from '../decoders/commands.ts';
import { type Chip, type ChipState, execute } from '../decoders/controllers/chip.ts';
import { CHIPS, linkOf } from '../decoders/controllers/index.ts';
import { Decoder } from '../decoders/decoder.ts';
import type { Link } from '../decoders/links/link.ts';
import { type Pin, pinsOf, type Role, wire } from '../decoders/pins.ts';
import { commandWords } from '../decoders/words.ts';
import { loadFonts } from '../viewer/fonts.ts';
import type { Distribution } from '../viewer/page-data.ts';
import { whyBlank } from '../viewer/screens/blank.ts';
import { drawScreen, settlePanel } from '../viewer/screens/index.ts';
import type { Panel, Screen } from '../viewer/screens/screen.ts';
import type { Identity } from './identify.ts';
import type { Settings } from './settings.ts';

export interface Job {
  capture: Omit<Capture, 'edges' | 'close'>;
  identity: Identity;
  settings: Settings;
  /** The moment of the screen that is wanted, if not the end. */
  screenAtNs?: number;
  wantsCommands?: boolean;
  /** Keeps what only the viewer shows. */
  detailed?: boolean;
}

/** What a session has decoded since it was last asked. */
export interface Decoded {
  /** Given once, before any commands. */
  firstState?: ChipState;
  commands: Float64Array<ArrayBuffer>[];
}

export interface Outcome {
  report: Report;
  panel: Panel;
  screen: Screen;
  /** Why that screen is blank, if it is. */
  blank?: string;
  faulty: number[];
  busyNs: number[];
  distributions: Distribution[];
}

const ROWS_IN_A_BATCH = 4096;
/** The roles whose runt pulses the chip would act on. */
const EDGE_ROLES: Role[] = ['strobe', 'write', 'read', 'select', 'reset', 'clock'];

export function wiringOf({ module, map }: Identity) {
  const link = linkOf(module.controller, module.bus) as Link;
  const pins = pinsOf(module.bus, module.pins);
  return { link, pins, ...wire(pins, map, link.activeLow) };
}

export class Session {
  private readonly chip: Chip;
  private readonly pins: Pin[];
  private readonly vdd: number;
  private readonly judge: Judge;
  private readonly decoder: Decoder;
  private readonly fonts = loadFonts();
  private decoded: Decoded = { commands: [] };
  private rows = new Float64Array(0);
  private rowCount = 0;
  /** Follows the commands up to `screenAtNs`. */
  private earlierState: ChipState | undefined;

  constructor(private readonly job: Job) {
    const { capture, identity, settings, detailed } = job;
    const { module } = identity;
    const { link, pins, captured, flip } = wiringOf(identity);
    this.chip = CHIPS[module.controller];
    this.pins = pins;
    this.vdd = settings.vdd ?? module.supply.typical;
    this.judge = new Judge(capture.resolution, {
      ...settings,
      limits: limitsAt(module, this.vdd, settings.limits),
      detailed,
    });
    const edgeLines = pins.reduce(
      (lines, { role, bit }) => lines | (EDGE_ROLES.includes(role) || link.bus === 'i2c' ? 1 << bit : 0),
      0,
    );
    const setup = {
      chip: this.chip,
      link,
      file: capture.name,
      periodNs: capture.resolution.ns,
      lines: { captured, flip, undriven: capture.unknownIsUndriven === true },
      address: settings.address,
      wiring: settings.wiring,
      options: { glyphs: this.fonts.t6963c },
      deglitch: settings.deglitchNs ? { lines: edgeLines, widthNs: settings.deglitchNs } : undefined,
    };
    this.decoder = new Decoder(setup, this.judge, {
      begin: (state) => this.begin(state),
      command: (command) => this.add(command),
    });
  }

  feed(batch: EdgeBatch): Decoded {
    this.decoder.feed(batch);
    return this.take();
  }

  private begin(state: ChipState): void {
    if (this.job.wantsCommands) this.decoded.firstState = structuredClone(state);
    if (this.job.screenAtNs !== undefined) this.earlierState = structuredClone(state);
  }

  private add(command: Readonly<Command>): void {
    const { wantsCommands, screenAtNs = 0 } = this.job;
    this.judge.attribution.add(command);
    if (this.earlierState && command.endNs <= screenAtNs) execute(this.chip, this.earlierState, command);
    if (!wantsCommands) return;
    if (this.rowCount === 0) this.rows = new Float64Array(ROWS_IN_A_BATCH * ROW);
    packCommand(this.rows, this.rowCount++, command);
    if (this.rowCount === ROWS_IN_A_BATCH) this.closeRows();
  }

  private closeRows(): void {
    if (this.rowCount) this.decoded.commands.push(this.rows.subarray(0, this.rowCount * ROW));
    this.rowCount = 0;
  }

  private take(): Decoded {
    const { decoded } = this;
    this.decoded = { commands: [] };
    return decoded;
  }

  finish(): Decoded & { outcome: Outcome } {
    const { judge, fonts, chip } = this;
    const { identity, settings } = this.job;
    const { module, map } = identity;
    const end = this.decoder.finish();
    this.closeRows();
    this.refuseIfEmpty(end);
    const mounting = { ...module.panel, ...settings.mounting };
    const fontSelect = map[module.pins.font ?? ''] === undefined ? undefined : end.fontLevel;
    const { panel, note } = settlePanel(module, mounting, end.state, fontSelect);
    if (note) judge.note(note);
    const lastScreen = drawScreen(end.state, panel, fonts);
    const [blank, cure] = whyBlank(end.state, panel, lastScreen) ?? [];
    if (blank && cure)
      judge.alarm('blank-screen').raise(end.endNs, 'blank', () => [`the screen is blank: ${blank}`, cure]);
    else judge.alarm('blank-screen').pass(end.endNs);
    const inferred = [
      ...identity.inferred,
      ...end.inferred,
      ...(mounting.size ? [] : [`--size ${panel.size.join('x')}`]),
    ];
    const screen = this.earlierState ? drawScreen(this.earlierState, panel, fonts) : lastScreen;
    const { limits } = judge.options;
    const ops = Array.from({ length: FIRST_INSTRUCTION + chip.table.instructions.length }, (_, op) => op);
    const busyLimit = (op: number) =>
      op === OP.release
        ? limitFor(limits, 'reset-wait')
        : op === OP.reset
          ? undefined
          : limitFor(limits, 'execution', [chip.table.at(op)?.time ?? 'other']);
    const outcome: Outcome = {
      report: this.report(end, panel, inferred, blank),
      panel,
      screen,
      blank: whyBlank(this.earlierState ?? end.state, panel, screen)?.join('; '),
      faulty: [...(judge.attribution.faulty ?? [])].sort((a, b) => a - b),
      busyNs: ops.map((op) => busyLimit(op)?.minNs ?? 0),
      distributions: judge.tallies.flatMap(({ limit: { rule, symbol }, after, limitNs, histogram }) =>
        histogram && limitNs !== undefined ? [{ rule, symbol, after, limitNs, bins: histogram.bins() }] : [],
      ),
    };
    return { ...this.take(), outcome };
  }

  private channelOf({ title }: Pin): string | undefined {
    const source = this.job.identity.map[title];
    return typeof source === 'number' ? this.job.capture.channels[source].name : source;
  }

  private refuseIfEmpty({ accesses, silence, startNs, endNs }: ReturnType<Decoder['finish']>): void {
    const { capture, settings, screenAtNs = startNs } = this.job;
    const span = `${capture.name} runs from ${formatInstant(startNs)} to ${formatInstant(endNs)}`;
    if (accesses === 0) {
      const mapped = this.pins.flatMap((pin) =>
        this.channelOf(pin) === undefined ? [] : [`${pin.title}=${this.channelOf(pin)}`],
      );
      const cure =
        silence ??
        'Check --module and --pins, the probes, and that the capture covers a time when the display is written.';
      throw new InputError(
        `${capture.name} has no traffic for the display on the mapped pins (${printable(mapped.join(', '))}). ${cure}`,
      );
    }
    if (screenAtNs < startNs || screenAtNs > endNs + capture.resolution.ns)
      throw new InputError(`${span}. Give --at a time within that.`);
    if ((settings.fromNs !== undefined || settings.toNs !== undefined) && this.judge.attribution.inRange === 0) {
      throw new InputError(`there is no traffic between --from and --to: ${span}. Widen the range.`);
    }
  }

  private report(
    end: ReturnType<Decoder['finish']>,
    panel: Panel,
    inferred: string[],
    blank: string | undefined,
  ): Report {
    const { judge, chip, pins } = this;
    const { capture, identity, settings } = this.job;
    const { module, map } = identity;
    const describe = (command: Command) => commandWords(chip, panel.rom, command);
    const derived = module.bus === 'i2c' && chip.isReady !== undefined;
    const circumstances: Circumstances = {
      pins: module.pins,
      canPoll: module.bus === '6800',
      describe,
      derived,
      absent: pins.filter(({ title }) => typeof map[title] !== 'number').map(({ role }) => role),
    };
    const rules = ruleReports(judge, circumstances);
    const { missed, missedCount } = judge.attribution;
    const bareNote = `The limits are the bare ${module.chip}'s. A module's own sheet may be stricter: name it with --module.`;
    return {
      schema: 1,
      verdict: verdictOf(rules),
      module: module.id,
      vdd: this.vdd,
      size: panel.size.join('x'),
      capture: captureFacts(capture, end.startNs, end.endNs),
      pins: Object.fromEntries(
        pins.flatMap((pin) => (map[pin.title] === undefined ? [] : [[pin.title, this.channelOf(pin) as string]])),
      ),
      inferred,
      commands: end.commands,
      rules,
      violations: violationsOf(judge, circumstances),
      missed: {
        count: missedCount,
        commands: missed.map((command) => ({
          command: command.index,
          atNs: tidyNs(command.endNs),
          text: describe(command),
        })),
      },
      blank,
      notes: [...(capture.notes ?? []), ...(settings.module ? [] : [bareNote]), ...judge.notes],
    };
  }
}
