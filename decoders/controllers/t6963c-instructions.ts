import { hex, plural } from '../../captures/units.ts';
import { NOWHERE, placeOf } from '../commands.ts';
import { switchDisplay } from './chip.ts';
import { type Concern, onOff, type Row, table } from './instruction-table.ts';
import { store } from './ram.ts';
import { ADDRESS_MASK, MODE, shownByte, type T6963State } from './t6963c-picture.ts';

/** The T6963C has one RAM. A place's memory says only how to show it in words. */
export const PLAIN = 0;
export const TEXT = 1;
export const MODE_NAMES: Record<number, string> = {
  [MODE.or]: 'OR',
  [MODE.xor]: 'XOR',
  [MODE.and]: 'AND',
  [MODE.attribute]: 'text attributes',
};
const MAX_TEXT_LINES = 16;
const MAX_DOT_ROWS = 128;
const STEPS = [1, -1, 0];
const STEP_WORDS = ['increment', 'decrement', 'keep'];

function here(state: T6963State): number {
  if (state.lost) return NOWHERE;
  const { pointer, textHome, graphicHome, textArea = 0 } = state;
  const textEnd = Math.min(textHome + textArea * MAX_TEXT_LINES, graphicHome > textHome ? graphicHome : Infinity);
  const isText = pointer >= textHome && pointer < textEnd && (textHome !== graphicHome || state.textOn);
  return placeOf(isText ? TEXT : PLAIN, pointer);
}

export function writeAtPointer(state: T6963State, byte: number, step: number, index: number): number {
  const place = here(state);
  if (!state.lost) store(state.rams[0], state.pointer, byte, index);
  state.pointer = (state.pointer + step) & ADDRESS_MASK;
  return place;
}

export function fetchAtPointer(state: T6963State, step: number): void {
  state.fetched = state.lost ? undefined : state.pointer;
  state.pointer = (state.pointer + step) & ADDRESS_MASK;
}

/** Writes the shown dots of one row, from the pointer on, into the graphic area (p25). */
function screenCopy(state: T6963State, index: number): void {
  const { graphicArea: columns, pointer } = state;
  const offset = pointer - state.graphicHome;
  if (!columns || state.lost || state.mode === MODE.attribute || offset < 0 || offset >= columns * MAX_DOT_ROWS) return;
  for (let column = offset % columns; column < columns; column++) {
    writeAtPointer(state, shownByte(state, column, Math.floor(offset / columns), columns).dots, 1, index);
  }
}

const two = { operands: 2 };

const addressRow = (
  pattern: string,
  name: string,
  set: (state: T6963State, address: number) => unknown,
): Row<T6963State> => [
  pattern,
  name,
  (state, _, [low, high]) => set(state, high * 256 + low),
  (_, [low, high]) => hex(high * 256 + low, 4),
  two,
];

const areaRow = (pattern: string, name: string, area: 'textArea' | 'graphicArea'): Row<T6963State> => [
  pattern,
  name,
  (state, _, [columns]) => (state[area] = columns),
  (_, [columns]) => plural(columns, 'column'),
  two,
];

const dataRows = STEPS.flatMap((step, at): Row<T6963State>[] => {
  const bits = at.toString(2).padStart(2, '0');
  return [
    [
      `1100_0${bits}0`,
      `Data write and ${STEP_WORDS[at]} address`,
      (state, _, [byte], index) => writeAtPointer(state, byte, step, index),
      undefined,
      { operands: 1, writes: true },
    ],
    [`1100_0${bits}1`, `Data read and ${STEP_WORDS[at]} address`, (state) => fetchAtPointer(state, step)],
  ];
});

const NO_SUCH_MODE: Concern = {
  rule: 'unknown-command',
  kind: 'mode',
  words: [
    'a mode set names no defined mode; it is replayed as OR',
    'use 80 for OR, 81 for XOR, 83 for AND or 84 for attributes',
  ],
};

export const instructions = table<T6963State>([
  [
    '0010_0001',
    'Set cursor pointer',
    (state, _, [x, y]) => Object.assign(state, { cursorX: x & 127, cursorY: y & 31 }),
    (_, [x, y]) => `column ${x & 127}, line ${y & 31}`,
    two,
  ],
  [
    '0010_0010',
    'Set offset register',
    (state, _, [offset]) => (state.offset = offset & 31),
    (_, [offset]) => `CG RAM at ${hex((offset & 31) * 2048, 4)}`,
    two,
  ],
  addressRow('0010_0100', 'Set address pointer', (state, pointer) => Object.assign(state, { pointer, lost: 0 })),
  addressRow('0100_0000', 'Set text home address', (state, address) => (state.textHome = address)),
  areaRow('0100_0001', 'Set text area', 'textArea'),
  addressRow('0100_0010', 'Set graphic home address', (state, address) => (state.graphicHome = address)),
  areaRow('0100_0011', 'Set graphic area', 'graphicArea'),
  [
    '1000_emmm',
    'Mode set',
    (state, { e, m }) => Object.assign(state, { mode: m in MODE_NAMES ? m : MODE.or, externalFont: e === 1 }),
    ({ e, m }) => `${MODE_NAMES[m] ?? `undefined mode ${m}`}, ${e ? 'external CG RAM' : 'internal CG ROM'}`,
    { concern: (_, { m }) => (m in MODE_NAMES ? undefined : NO_SUCH_MODE) },
  ],
  [
    '1001_gtcb',
    'Display mode',
    (state, { g, t, c, b }) =>
      switchDisplay(
        Object.assign(state, { graphicsOn: g === 1, textOn: t === 1, cursor: c === 1, blink: b === 1 }),
        g | t,
      ),
    ({ g, t, c, b }) => `graphics ${onOff(g)}, text ${onOff(t)}, cursor ${onOff(c)}, blink ${onOff(b)}`,
  ],
  [
    '1010_0nnn',
    'Cursor pattern select',
    (state, { n }) => (state.cursorLines = n + 1),
    ({ n }) => plural(n + 1, 'line'),
  ],
  ['1011_0000', 'Set data auto write', (state) => (state.auto = 'write')],
  ['1011_0001', 'Set data auto read', (state) => (state.auto = 'read')],
  ['1011_001x', 'Auto reset', (state) => (state.auto = 'off')],
  ...dataRows,
  // What a peek returns depends on the ROM's own glyphs, so it is not compared.
  ['1110_0000', 'Screen peek', (state) => (state.fetched = undefined)],
  ['1110_1000', 'Screen copy', (state, _fields, _operands, index) => screenCopy(state, index)],
  [
    '1111_sbbb',
    'Bit set/reset',
    (state, { s, b }, _, index) =>
      writeAtPointer(state, (state.rams[0].bytes[state.pointer] & ~(1 << b)) | (s << b), 0, index),
    ({ s, b }) => `${s ? 'set' : 'reset'} bit ${b}`,
  ],
]);
