/** What the ST7920 inherits from the HD44780: the cursor, the shift and the busy flag. */
import { hex } from '../../captures/units.ts';
import { type ChipState, switchDisplay } from './chip.ts';
import { onOff, type Row, type Traits } from './instruction-table.ts';
import { erase } from './ram.ts';

export const DDRAM = 0;
export const CGRAM = 1;

export interface CharacterState extends ChipState {
  /** Which RAM the address counter points into. */
  target: number;
  address: number;
  step: 1 | -1;
  shiftOnWrite: boolean;
  /** How many places the display has moved left. */
  shift: number;
  cursor: boolean;
  blink: boolean;
}

export const CHARACTER_DEFAULTS = {
  target: DDRAM,
  address: 0,
  step: 1,
  shiftOnWrite: false,
  shift: 0,
  cursor: false,
  blink: false,
} as const;

interface Counter<S> {
  point(state: S, target: number, address: number): void;
  move(state: S, step: number): void;
}

/** Codes 01 to 1F. */
export function basicInstructions<S extends CharacterState>(
  { point, move }: Counter<S>,
  traits: Traits<S> = {},
): Row<S>[] {
  const home = (state: S) => {
    point(state, DDRAM, 0);
    state.shift = 0;
  };
  return [
    [
      '0000_0001',
      'Clear display',
      (state, _fields, _operands, index) => {
        erase(state.rams[DDRAM], index);
        home(state);
        state.step = 1;
      },
      undefined,
      { ...traits, time: 'clear' },
    ],
    ['0000_001x', 'Return home', home, undefined, { ...traits, time: 'home' }],
    [
      '0000_01is',
      'Entry mode set',
      (state, { i, s }) => Object.assign(state, { step: i ? 1 : -1, shiftOnWrite: s === 1 }),
      ({ i, s }) => `${i ? 'increment' : 'decrement'}, display shift ${onOff(s)}`,
      traits,
    ],
    [
      '0000_1dcb',
      'Display control',
      (state, { d, c, b }) => switchDisplay(Object.assign(state, { cursor: c === 1, blink: b === 1 }), d),
      ({ d, c, b }) => `display ${onOff(d)}, cursor ${onOff(c)}, blink ${onOff(b)}`,
      traits,
    ],
    ['0001_0rxx', 'Move cursor', (state, { r }) => move(state, r ? 1 : -1), ({ r }) => (r ? 'right' : 'left'), traits],
    [
      '0001_1rxx',
      'Shift display',
      (state, { r }) => (state.shift += r ? -1 : 1),
      ({ r }) => (r ? 'right' : 'left'),
      traits,
    ],
  ];
}

export const isFunctionSet = (code: number | undefined): boolean => code !== undefined && code >> 5 === 1;
export const isClearOrEntryMode = (code: number): boolean => code === 1 || code >> 2 === 1;

export const busyFlag = {
  isReady: (_state: ChipState, status: number): boolean => !(status & 0x80),
  statusWords: (status: number): string => `${status & 0x80 ? 'busy' : 'ready'}, address ${hex(status & 0x7f)}`,
};

export const characterRegisters = (state: CharacterState) => ({
  Display: onOff(state.displayOn),
  Cursor: onOff(state.cursor),
  Blink: onOff(state.blink),
  Entry: `${state.step > 0 ? 'increment' : 'decrement'}${state.shiftOnWrite ? ', shift' : ''}`,
  Shift: state.shift,
});

export const modulo = (value: number, size: number): number => ((value % size) + size) % size;
