/** Toshiba T6963C, sheet of 2002-01-07. */
import { hex } from '../../captures/units.ts';
import { addressOf, type Command, FIRST_INSTRUCTION, memoryOf, NOWHERE, OP, placeOf } from '../commands.ts';
import { link8080 } from '../links/parallel.ts';
import { PLACEHOLDER, T6963C_ROM } from './charsets.ts';
import { type Chip, commonState } from './chip.ts';
import { type Concern, onOff } from './instruction-table.ts';
import { createRam, knownByte } from './ram.ts';
import { fetchAtPointer, instructions, MODE_NAMES, PLAIN, TEXT, writeAtPointer } from './t6963c-instructions.ts';
import { MODE, type T6963State } from './t6963c-picture.ts';

/** STA0 and STA1 together outside auto mode, STA2 in auto read, STA3 in auto write (p9). */
const READY_BITS = { off: 0b0011, read: 0b0100, write: 0b1000 };
const STATUS_BITS = ['command', 'data', 'auto read', 'auto write'];

const isAutoReset = (code: number): boolean => code >> 1 === 0xb2 >> 1;
const AUTO_RESET = instructions.instructions.find(({ name }) => name === 'Auto reset')?.op;

const IN_AUTO_MODE: Concern & { refused: true } = {
  rule: 'unknown-command',
  kind: 'auto mode',
  refused: true,
  words: [
    'a command is sent in auto mode, where the chip takes none but Auto reset',
    'send B2 after the last byte of data',
  ],
};

/** Text codes lie below 60 and are mostly not 0; dot patterns are mostly 0 or have high bits. */
function looksLikeText(commands: Command[]): boolean {
  const bytes = commands.flatMap(({ op, code, operands }) =>
    op === OP.write ? [code] : code === 0xc0 ? [operands] : [],
  );
  return bytes.every((byte) => byte < 0x60) && bytes.filter((byte) => byte > 0x40).length * 4 > bytes.length;
}

export const t6963c: Chip<T6963State> = {
  links: [link8080],
  table: instructions,
  operandsFirst: true,
  handshake: true,
  rams: ['Display RAM'],

  create: ({ glyphs = new Uint8Array() }) => ({
    ...commonState([createRam(1 << 16)]),
    pointer: 0,
    textHome: 0,
    graphicHome: 0,
    textArea: undefined,
    graphicArea: undefined,
    offset: 0,
    mode: MODE.or,
    externalFont: false,
    textOn: false,
    graphicsOn: false,
    cursor: false,
    blink: false,
    cursorX: 0,
    cursorY: 0,
    cursorLines: 1,
    auto: 'off',
    fetched: undefined,
    glyphs,
  }),

  /** Homes, areas and the other registers survive a reset (p4, p5). */
  reset(state) {
    Object.assign(state, {
      displayOn: false,
      textOn: false,
      graphicsOn: false,
      cursor: false,
      blink: false,
      auto: 'off',
    });
  },

  takesData: (state) => state.auto === 'write',
  write: (state, byte, index) => writeAtPointer(state, byte, 1, index),

  read(state) {
    if (state.auto === 'read') fetchAtPointer(state, 1);
    const { fetched } = state;
    state.fetched = undefined;
    return fetched === undefined ? NOWHERE : placeOf(PLAIN, fetched);
  },

  expected(state) {
    const address = state.auto === 'read' ? state.pointer : state.fetched;
    return address === undefined || state.lost ? undefined : knownByte(state.rams[0], address);
  },

  objection: (state, op) =>
    state.auto !== 'off' && op >= FIRST_INSTRUCTION && op !== AUTO_RESET ? IN_AUTO_MODE : undefined,

  isReady: ({ auto }, status) => (status & READY_BITS[auto]) === READY_BITS[auto],

  initialises: (codes) => codes.includes(0x41) || codes.includes(0x43),

  presume(state, commands, initialised) {
    const first = commands.findIndex(({ op }) => op >= FIRST_INSTRUCTION || op === OP.reset);
    const opening = first < 0 ? commands : commands.slice(0, first);
    if (first < 0 || isAutoReset(commands[first].code))
      state.auto = opening.some(({ op }) => op === OP.read) ? 'read' : 'write';
    if (initialised) return [];
    state.textOn = looksLikeText(commands);
    state.graphicsOn = !state.textOn;
    return [
      `The home addresses are taken as 0000, and the data as ${state.textOn ? 'text' : 'graphics'}, until they are set.`,
    ];
  },

  placeWords: (place) => `${memoryOf(place) === TEXT ? 'text ' : ''}RAM ${hex(addressOf(place), 4)}`,

  statusWords(status) {
    const ready = STATUS_BITS.filter((_, bit) => status & (1 << bit));
    return `${hex(status)}, ${ready.length ? `ready for ${ready.join(', ')}` : 'not ready'}`;
  },

  text: (place, bytes) =>
    memoryOf(place) === TEXT ? bytes.map((code) => T6963C_ROM[code] ?? PLACEHOLDER).join('') : undefined,

  registers: (state) => ({
    'Address pointer': state.lost ? 'unknown' : hex(state.pointer, 4),
    Text: `${onOff(state.textOn)}, home ${hex(state.textHome, 4)}, area ${state.textArea ?? 'unknown'}`,
    Graphics: `${onOff(state.graphicsOn)}, home ${hex(state.graphicHome, 4)}, area ${state.graphicArea ?? 'unknown'}`,
    Mode: `${MODE_NAMES[state.mode]}, ${state.externalFont ? 'CG RAM' : 'CG ROM'}`,
    'CG RAM': hex(state.offset * 2048, 4),
    Cursor: `${onOff(state.cursor)}, at ${state.cursorX}, ${state.cursorY}`,
    'Auto mode': state.auto,
  }),
};
