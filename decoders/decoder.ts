import { append, type EdgeBatch, emptyBatch, slice } from '../captures/edges.ts';
import { formatDuration, plural } from '../captures/units.ts';
import { LINES_8080 } from './buses/bus-8080.ts';
import { LINES_SPI } from './buses/bus-spi.ts';
import { type Command, type CommandSink, FIRST_INSTRUCTION, IGNORED, OP } from './commands.ts';
import {
  type Chip,
  type ChipOptions,
  type ChipState,
  storesData,
  switchDisplay,
  WHOLE_ADDRESS,
} from './controllers/chip.ts';
import { Deglitcher } from './deglitch.ts';
import { Interpreter } from './interpreter.ts';
import type { Link, Plan, Survey } from './links/link.ts';
import { FONT_LINE } from './pins.ts';
import { type Probe, SilentProbe } from './probe.ts';
import { type Bus, feedUntil } from './transfers.ts';
import { Waits } from './waits.ts';

/** A decoder looks through this many records before it commits to anything. */
export const PREFIX_RECORDS = 1 << 17;
const SURVEYED_COMMANDS = 2048;
const SURVEY_STEP = 4096;

export interface DecoderSetup extends Omit<Survey, 'prefix'> {
  chip: Chip;
  link: Link;
  options: ChipOptions;
  /** Pulses up to this width are removed from these lines. */
  deglitch?: { lines: number; widthNs: number };
}

export interface Listener {
  /** Given the state that the first command acts on. */
  begin?(state: ChipState): void;
  command: CommandSink;
}

function connect({ chip, link, lines }: DecoderSetup, plan: Plan, state: ChipState, probe: Probe, sink: CommandSink) {
  const canRead = link.bus === '8080' && (lines.captured & LINES_8080.read) !== 0;
  const hasSelect = link.bus === 'spi' && (lines.captured & LINES_SPI.select) !== 0;
  const waits = new Waits(chip, probe, { ...plan, canRead });
  const interpreter = new Interpreter(chip, state, waits, probe, sink, hasSelect);
  return { interpreter, bus: plan.connect(probe, interpreter) };
}

/** Decodes the start of a capture from a blank state, without judging it. */
export function trialDecode(setup: DecoderSetup, prefix: EdgeBatch) {
  const plan = setup.link.plan({ ...setup, prefix });
  const probe = new SilentProbe(setup.periodNs);
  const state = Object.assign(setup.chip.create(setup.options), { lost: WHOLE_ADDRESS });
  const commands: Command[] = [];
  let everKnown = 0;
  const { bus } = connect(setup, plan, state, probe, (command) => {
    commands.push({ ...command });
    everKnown |= ~state.lost;
  });
  feedUntil(bus, prefix, SURVEY_STEP, () => commands.length >= SURVEYED_COMMANDS);
  bus.end(prefix.times[prefix.count - 1]);
  return { plan, commands, warnings: probe.warnings, addressParts: everKnown & WHOLE_ADDRESS };
}

/** The state that the capture most likely began in. */
function presume(
  { chip, options }: DecoderSetup,
  { commands, addressParts }: ReturnType<typeof trialDecode>,
  probe: Probe,
) {
  const firstData = commands.findIndex(({ op, flags }) => storesData(chip, op) && !(flags & IGNORED));
  const opening = firstData < 0 ? commands : commands.slice(0, firstData);
  const codes = opening.filter(({ op }) => op >= FIRST_INSTRUCTION).map(({ code }) => code);
  const initialised = opening.some(({ op }) => op === OP.reset) || chip.initialises(codes);
  const state = chip.create(options);
  if (!initialised) {
    switchDisplay(state, true);
    state.lost = addressParts;
    probe.note(
      'The capture begins after initialisation. The display is taken to be on, and RAM that it never writes is blank.',
    );
    if (firstData >= 0 && !addressParts)
      probe.note('No address is set before the data, which is taken to start at address 0.');
  }
  for (const note of chip.presume?.(state, commands, initialised) ?? []) probe.note(note);
  return state;
}

/** Edges in, commands out. How the edges are cut into batches never changes the result. */
export class Decoder {
  private prefix: EdgeBatch | undefined = emptyBatch(PREFIX_RECORDS);
  private stages: { bus: Bus; interpreter: Interpreter; plan: Plan } | undefined;
  private readonly deglitcher: Deglitcher | undefined;
  private startNs = Number.NaN;
  private endNs = Number.NaN;
  private lastLevels = 0;
  private unplaced = 0;

  constructor(
    private readonly setup: DecoderSetup,
    private readonly probe: Probe,
    private readonly listener: Listener,
  ) {
    this.deglitcher = setup.deglitch && new Deglitcher(setup.deglitch.lines, setup.deglitch.widthNs);
  }

  feed(batch: EdgeBatch): void {
    if (batch.count === 0) return;
    if (Number.isNaN(this.startNs)) this.startNs = batch.times[0];
    this.endNs = batch.times[batch.count - 1];
    this.pass(this.deglitcher?.filter(batch) ?? batch);
  }

  private pass(batch: EdgeBatch): void {
    const held = this.prefix ? append(this.prefix, batch) : 0;
    if (held < batch.count) (this.stages ?? this.begin()).bus.feed(held ? slice(batch, held) : batch);
  }

  private begin() {
    const { setup, probe, listener } = this;
    const prefix = this.prefix as EdgeBatch;
    const trial = trialDecode(setup, prefix);
    for (const note of trial.plan.notes ?? []) probe.note(note);
    const state = presume(setup, trial, probe);
    listener.begin?.(state);
    const sink: CommandSink = (command) => {
      if (command.op === OP.write && Number.isNaN(command.place) && !command.flags) this.unplaced++;
      listener.command(command);
    };
    this.stages = { ...connect(setup, trial.plan, state, probe, sink), plan: trial.plan };
    this.lastLevels = prefix.levels[Math.max(prefix.count - 1, 0)];
    this.prefix = undefined;
    this.stages.bus.feed(prefix);
    return this.stages;
  }

  finish() {
    const { deglitcher, probe, setup, startNs, endNs } = this;
    if (deglitcher) this.pass(deglitcher.flush());
    const { bus, interpreter, plan } = this.stages ?? this.begin();
    bus.end(endNs);
    if (deglitcher && setup.deglitch) {
      probe.note(
        `--deglitch removed ${plural(deglitcher.removed, 'pulse')} of ${formatDuration(setup.deglitch.widthNs)} or less.`,
      );
    }
    if (this.unplaced)
      probe.note(`${plural(this.unplaced, 'byte')} went to no known address, and the screen lacks them.`);
    return {
      startNs,
      endNs,
      state: interpreter.state,
      commands: interpreter.count,
      accesses: interpreter.accesses,
      inferred: plan.inferred ?? [],
      silence: bus.silence?.(),
      /** The level of the font select strap once the host has started. */
      fontLevel: ((this.lastLevels ^ setup.lines.flip) & FONT_LINE) !== 0,
    };
  }
}
