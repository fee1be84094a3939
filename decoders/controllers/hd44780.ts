/** Hitachi HD44780U (ADE-207-272(Z), Rev. 0.0) and the NT7605, which has the same instructions. */
import { hex } from '../../captures/units.ts';
import { addressOf, memoryOf, NOWHERE, OP, placeOf } from '../commands.ts';
import { backpackLink } from '../links/backpack.ts';
import { link6800 } from '../links/parallel.ts';
import {
  basicInstructions,
  busyFlag,
  CGRAM,
  CHARACTER_DEFAULTS,
  type CharacterState,
  characterRegisters,
  DDRAM,
  isClearOrEntryMode,
  isFunctionSet,
  modulo,
} from './character-common.ts';
import { HD44780_ROMS } from './charsets.ts';
import { type Chip, commonState } from './chip.ts';
import { type Concern, table } from './instruction-table.ts';
import { createRam, knownByte, store } from './ram.ts';

export interface Hd44780State extends CharacterState {
  eightBit: boolean;
  twoLines: boolean;
  tallFont: boolean;
  /** A read returns RAM only after an address set, a cursor move or another read (p31). */
  readable: boolean;
}

const RAMS = ['DDRAM', 'CGRAM'];
export const LINE_LENGTH = 40;
export const SECOND_LINE = 0x40;

const isDefined = ({ twoLines }: Hd44780State, address: number): boolean =>
  twoLines ? address % SECOND_LINE < LINE_LENGTH : address < LINE_LENGTH * 2;

function point(state: Hd44780State, target: number, address: number): void {
  // Real chips go from an address past a line's end to the next line's start, and firmware relies on it for 28.
  const nextLine = state.twoLines && address < SECOND_LINE ? SECOND_LINE : 0;
  state.address = target === CGRAM || isDefined(state, address) ? address : nextLine;
  state.target = target;
  state.lost = 0;
  state.readable = true;
}

function move(state: Hd44780State, step: number): void {
  const { address } = state;
  state.readable = true;
  if (state.target === CGRAM) state.address = modulo(address + step, 64);
  else if (!state.twoLines) state.address = modulo(address + step, LINE_LENGTH * 2);
  else {
    const column = (address % SECOND_LINE) + step;
    const line = (address & SECOND_LINE) ^ (column < 0 || column >= LINE_LENGTH ? SECOND_LINE : 0);
    state.address = line + modulo(column, LINE_LENGTH);
  }
}

function undefinedAddress(state: Hd44780State, address: number): Concern | undefined {
  if (isDefined(state, address)) return undefined;
  const range = state.twoLines ? '00-27 and 40-67 in two-line mode' : '00-4F in one-line mode';
  return {
    rule: 'unknown-command',
    kind: 'address',
    words: [
      `DDRAM address ${hex(address)} does not exist; it is replayed as the start of the next line`,
      `use ${range}. The second line starts at 40`,
    ],
  };
}

const instructions = table<Hd44780State>([
  ...basicInstructions({ point, move }),
  [
    '001d_nfxx',
    'Function set',
    (state, { d, n, f }) => Object.assign(state, { eightBit: d === 1, twoLines: n === 1, tallFont: f === 1 && !n }),
    ({ d, n, f }) => `${d ? 8 : 4}-bit bus, ${n ? '2 lines' : '1 line'}, ${f && !n ? '5x10' : '5x8'} dots`,
  ],
  [
    '01aa_aaaa',
    'Set CGRAM address',
    (state, { a }) => point(state, CGRAM, a),
    ({ a }) => `${hex(a)} (character ${a >> 3}, row ${a & 7})`,
  ],
  [
    '1aaa_aaaa',
    'Set DDRAM address',
    (state, { a }) => point(state, DDRAM, a),
    ({ a }) => hex(a),
    { concern: (state, { a }) => undefinedAddress(state, a) },
  ],
]);

const here = (state: Hd44780State): number => (state.lost ? NOWHERE : placeOf(state.target, state.address));

export const hd44780: Chip<Hd44780State> = {
  links: [link6800, backpackLink],
  table: instructions,
  rams: RAMS,
  roms: Object.keys(HD44780_ROMS),
  ...busyFlag,

  create: () => ({
    ...commonState([createRam(128, 0x20), createRam(64)]),
    ...CHARACTER_DEFAULTS,
    eightBit: true,
    twoLines: false,
    tallFont: false,
    readable: false,
  }),

  write(state, byte, index) {
    const place = here(state);
    if (!state.lost) store(state.rams[state.target], state.address, byte, index);
    if (state.shiftOnWrite && state.target === DDRAM) state.shift += state.step;
    move(state, state.step);
    state.readable = false;
    return place;
  },

  read(state) {
    const place = here(state);
    move(state, state.step);
    return place;
  },

  expected: (state) => (state.readable && !state.lost ? knownByte(state.rams[state.target], state.address) : undefined),

  objection(state, op) {
    if (op !== OP.read || state.readable || state.lost) return undefined;
    const words: Concern['words'] = [
      'RAM is read straight after a write, so the byte is not valid',
      'set the address first',
    ];
    return { rule: 'read-back', kind: 'no address', words };
  },

  /** Initialisation by instruction (p45, p46) is three function sets for 8 bits in a row. */
  startUp(judge) {
    let run = 0;
    return (code) => {
      run = code !== undefined && code >> 4 === 3 ? run + 1 : 0;
      if (run !== 3) return;
      judge('first-function-set', 1);
      judge('second-function-set');
    };
  },

  initialises: (codes) => codes.filter(isFunctionSet).length + Number(codes.some(isClearOrEntryMode)) > 1,

  presume(state, _commands, initialised) {
    state.twoLines = !initialised;
    return [];
  },

  placeWords: (place) => `${RAMS[memoryOf(place)]} ${hex(addressOf(place))}`,

  text: (place, bytes, rom = 'a00') =>
    memoryOf(place) === DDRAM ? bytes.map((code) => HD44780_ROMS[rom][code]).join('') : undefined,

  registers: (state) => ({
    'Address counter': state.lost ? 'unknown' : hd44780.placeWords(here(state)),
    ...characterRegisters(state),
    Lines: state.twoLines ? 2 : 1,
    Font: state.tallFont ? '5x10' : '5x8',
  }),
};
