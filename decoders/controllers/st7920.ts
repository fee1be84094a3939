/** Sitronix ST7920, V4.0. */
import { hex } from '../../captures/units.ts';
import { addressOf, FIRST_INSTRUCTION, memoryOf, NOWHERE, OP, placeOf } from '../commands.ts';
import { link6800 } from '../links/parallel.ts';
import { syncByteLink } from '../links/serial.ts';
import {
  busyFlag,
  CHARACTER_DEFAULTS,
  characterRegisters,
  DDRAM,
  isClearOrEntryMode,
  isFunctionSet,
} from './character-common.ts';
import { ST7920_HALF_WIDTH, st7920Word } from './charsets.ts';
import { type Chip, commonState } from './chip.ts';
import { type Concern, onOff } from './instruction-table.ts';
import { createRam, knownByte, store } from './ram.ts';
import { GDRAM, instructions, move, SET_COLUMN, type St7920State } from './st7920-instructions.ts';

const RAMS = ['DDRAM', 'CGRAM', 'GDRAM'];

const byteAddress = (state: St7920State): number => state.address * 2 + (state.lowByte ? 1 : 0);
const here = (state: St7920State): number => (state.lost ? NOWHERE : placeOf(state.target, byteAddress(state)));

function advance(state: St7920State): void {
  if (state.lowByte) move(state, state.target === GDRAM ? 1 : state.step);
  else state.lowByte = true;
}

const HALF_AN_ADDRESS: Concern = {
  rule: 'unknown-command',
  kind: 'half an address',
  words: [
    'a GDRAM row was set with no column after it, so data that follows has no known place',
    'send the row and then the column. For a text address, go back to the basic instruction set first',
  ],
};

const isExtendedFunctionSet = (code: number): boolean => isFunctionSet(code) && (code & 4) !== 0;

export const st7920: Chip<St7920State> = {
  links: [link6800, syncByteLink],
  table: instructions,
  rams: RAMS,
  roms: ['big5', 'gb'],
  ...busyFlag,

  create: () => ({
    ...commonState([createRam(128, 0x20), createRam(128), createRam(2048)]),
    ...CHARACTER_DEFAULTS,
    lowByte: false,
    eightBit: undefined,
    extended: false,
    graphics: false,
    scrollSelected: false,
    scroll: 0,
    reversedLines: 0,
    standby: false,
    pendingRow: undefined,
    dummyRead: false,
    misdirected: 0,
  }),

  write(state, byte, index) {
    const place = here(state);
    if (state.pendingRow !== undefined) state.misdirected++;
    state.pendingRow = undefined;
    if (!state.lost) store(state.rams[state.target], byteAddress(state), byte, index);
    if (state.shiftOnWrite && state.target === DDRAM && state.lowByte) state.shift += state.step;
    advance(state);
    state.dummyRead = true;
    return place;
  },

  /** The first read after an address set returns nothing of use (p22). */
  read(state) {
    const place = state.dummyRead ? NOWHERE : here(state);
    if (!state.dummyRead) advance(state);
    state.dummyRead = false;
    return place;
  },

  expected: (state) =>
    state.dummyRead || state.lost ? undefined : knownByte(state.rams[state.target], byteAddress(state)),

  objection: (state, op) => (state.pendingRow !== undefined && op !== SET_COLUMN ? HALF_AN_ADDRESS : undefined),

  /** The flows of p34 and p35: two function sets, display control and clear, all before any data. */
  startUp(judge) {
    let functionSets = 0;
    let previous: number | undefined;
    let isOver = false;
    return (code) => {
      if (previous !== undefined && functionSets > 0) {
        if (isFunctionSet(previous) && functionSets <= 2)
          judge(functionSets === 1 ? 'first-function-set' : 'second-function-set');
        else if (previous >> 3 === 1) judge('display-control');
        else if (previous === 1) judge('clear');
      }
      isOver ||= code === undefined || isExtendedFunctionSet(code) || previous === 1;
      previous = isOver ? undefined : code;
      if (isFunctionSet(previous)) functionSets++;
    };
  },

  initialises: (codes) =>
    codes.some((code) => isFunctionSet(code) && !isExtendedFunctionSet(code)) && codes.some(isClearOrEntryMode),

  presume(state, commands, initialised) {
    if (initialised) return [];
    const codes = commands.map(({ op, code }) => (op >= FIRST_INSTRUCTION || op === OP.undefined ? code : Number.NaN));
    const firstFunctionSet = codes.findIndex(isFunctionSet);
    const opening = firstFunctionSet < 0 ? codes : codes.slice(0, firstFunctionSet);
    // Two addresses in a row make sense only as a GDRAM row and column.
    state.extended = opening.some((code, i) => code >= 0x80 && opening[i + 1] >= 0x80);
    const firstExtended = codes.find(isExtendedFunctionSet);
    state.graphics = firstExtended === undefined ? state.extended : (firstExtended & 2) !== 0;
    return state.extended
      ? ['The addresses come in pairs, so the extended instruction set is taken to be selected.']
      : [];
  },

  placeWords(place) {
    const word = addressOf(place) >> 1;
    if (memoryOf(place) === GDRAM) return `GDRAM row ${word >> 4} from word ${word & 15}`;
    return `${RAMS[memoryOf(place)]} ${hex(word)}`;
  },

  text(place, bytes, rom) {
    if (memoryOf(place) !== DDRAM) return undefined;
    const narrow = (code: number) => ST7920_HALF_WIDTH[code] ?? `\\x${hex(code)}`;
    let at = addressOf(place) & 1;
    let text = at ? narrow(bytes[0]) : '';
    for (; at + 1 < bytes.length; at += 2) text += st7920Word(bytes[at], bytes[at + 1], rom);
    return at < bytes.length ? text + narrow(bytes[at]) : text;
  },

  registers: (state) => ({
    'Address counter': state.lost ? 'unknown' : st7920.placeWords(here(state)),
    'Instruction set': state.extended ? 'extended' : 'basic',
    ...characterRegisters(state),
    Graphics: onOff(state.graphics),
    Scroll: state.scroll,
    Standby: onOff(state.standby),
  }),
};
