/** UltraChip UC1604C. Codes are from the GFG192065B-FPFE sheet, 4.4, and behaviour from the UC1609c sheet, A1.0. */
import { hex } from '../../captures/units.ts';
import { type Command, FIRST_INSTRUCTION, NOWHERE, OP } from '../commands.ts';
import { fourWireLink } from '../links/serial.ts';
import { type Chip, commonState } from './chip.ts';
import { type Concern, noEffect, onOff, type Row, table } from './instruction-table.ts';
import {
  PAGE_STRIDE,
  PAGED_DEFAULTS,
  type PagedState,
  pagedInstructions,
  pagedPlace,
  pagedPlaceWords,
  pagedRegisters,
} from './paged-common.ts';
import { createRam, knownByte, store } from './ram.ts';

export const COLUMNS = 192;
export const ICON_PAGE = 8;
const LAST_PAGE = 7;
const SYSTEM_RESET = 0xe2;

const DEFAULTS = {
  ...PAGED_DEFAULTS,
  contrast: 0x49,
  wraps: true,
  pageFirst: false,
  pageStep: 1,
  mirrorX: false,
  mirrorY: false,
  partial: false,
  lastRow: 63,
  partialStart: 0,
  partialEnd: 63,
};

export type Uc1604State = PagedState &
  typeof DEFAULTS & {
    /** This chip is of the kind on which the column runs whenever wraparound is off. */
    orderNeedsWrap: boolean;
  };

/** The sheet describes E2 both as resetting every register (p15) and only the addresses (p36). The first is followed. */
const reset = (state: Uc1604State) => void Object.assign(state, DEFAULTS);

const byteOperand = (pattern: string, name: string): Row<Uc1604State> => [
  pattern,
  name,
  noEffect,
  (_, [value]) => hex(value),
  { operands: 1 },
];

const rowOperand = (
  pattern: string,
  name: string,
  register: 'lastRow' | 'partialStart' | 'partialEnd',
): Row<Uc1604State> => [
  pattern,
  name,
  (state, _, [row]) => (state[register] = row & 63),
  (_, [row]) => `row ${row & 63}`,
  { operands: 1 },
];

const instructions = table<Uc1604State>([
  ...pagedInstructions<Uc1604State>('1011_pppp'),
  ['0010_01tt', 'Set temperature compensation', noEffect, ({ t }) => `curve ${t}`],
  ['0010_1pll', 'Set power control', noEffect, ({ p, l }) => `${p ? 'internal' : 'external'} VLCD, load setting ${l}`],
  byteOperand('0011_00xx', 'Set advanced program control'),
  ['1000_010p', 'Set partial display control', (state, { p }) => (state.partial = p === 1), ({ p }) => onOff(p)],
  [
    '1000_1dow',
    'Set RAM address control',
    (state, { d, o, w }) => Object.assign(state, { wraps: w === 1, pageFirst: o === 1, pageStep: d ? -1 : 1 }),
    ({ d, o, w }) => `wraparound ${onOff(w)}, ${o ? 'page' : 'column'} first, pages count ${d ? 'down' : 'up'}`,
  ],
  ['1010_00ff', 'Set frame rate', noEffect, ({ f }) => `${[76, 95, 132, 168][f]} Hz`],
  [
    '1100_0vh0',
    'Set LCD mapping control',
    (state, { v, h }) => Object.assign(state, { mirrorX: h === 1, mirrorY: v === 1 }),
    ({ v, h }) => `MY=${v}, MX=${h}`,
  ],
  ['1110_0010', 'System reset', reset],
  byteOperand('1110_01xx', 'Set test control'),
  ['1110_10bb', 'Set LCD bias ratio', noEffect, ({ b }) => `1/${b + 6}`],
  rowOperand('1111_0001', 'Set COM end', 'lastRow'),
  rowOperand('1111_0010', 'Set partial display start', 'partialStart'),
  rowOperand('1111_0011', 'Set partial display end', 'partialEnd'),
  byteOperand('1111_0100', 'Set VMTP1 potentiometer'),
  byteOperand('1111_0101', 'Set VMTP2 potentiometer'),
  byteOperand('1111_0110', 'Set MTP write timer'),
  byteOperand('1111_0111', 'Set MTP read timer'),
  byteOperand('1111_1000', 'Set MTP operation control'),
  byteOperand('1111_1001', 'Set MTP write mask'),
  ['1111_1110', 'Get status', noEffect, undefined, { reply: { status: true, bytes: 2 } }],
  ['1111_1111', 'Read data', noEffect, undefined, { reply: { status: false, bytes: Infinity } }],
]);

const isInRam = ({ column, page }: Uc1604State): boolean => column < COLUMNS && page <= ICON_PAGE;

/** MX acts on each access, and does not move what is already in RAM (p34). */
const ramAddress = ({ page, column, mirrorX }: Uc1604State): number =>
  page * PAGE_STRIDE + (mirrorX ? COLUMNS - 1 - column : column);

/** Pages wrap between 0 and 7, so the icon page is reached only by setting it (p34). */
function advance(state: Uc1604State): void {
  const pageFirst = state.pageFirst && (state.wraps || !state.orderNeedsWrap);
  const endsColumns = state.column >= COLUMNS - 1;
  if (!pageFirst && !endsColumns) {
    state.column++;
    return;
  }
  const endsPages = state.pageStep > 0 ? state.page >= LAST_PAGE : state.page === 0;
  const runningEnds = !pageFirst || endsPages;
  if (runningEnds && !state.wraps) return;
  state.page = !endsPages ? state.page + state.pageStep : state.pageStep > 0 ? 0 : LAST_PAGE;
  if (runningEnds) state.column = endsColumns ? 0 : state.column + 1;
}

/** Far more than the nine bytes that one column holds. */
const BYTES_OF_A_ROW = 32;
const ORDER_NOTE =
  'The host selects page-first order with no wraparound (8A or 8E), yet writes whole rows. By the datasheet they would pile up ' +
  'in one column, as they do on some chips; others run along the row, which is what is shown. Send 89 to work on both.';

/**
 * Chips differ here. The ERM19264_UC1609 driver sends 8A and works on most boards, while its notes report boards that
 * need 89. A host that streams rows in that mode can only have been written for the first kind.
 */
function streamsRowsPageFirst(commands: Command[]): boolean {
  let isPageFirstWithoutWrap = false;
  let run = 0;
  return commands.some(({ op, code }) => {
    if (op >= FIRST_INSTRUCTION && code >> 3 === 0x88 >> 3) isPageFirstWithoutWrap = (code & 3) === 2;
    run = op === OP.write && isPageFirstWithoutWrap ? run + 1 : 0;
    return run >= BYTES_OF_A_ROW;
  });
}

const OUTSIDE_RAM: Concern = {
  rule: 'unknown-command',
  kind: 'address',
  words: ['data goes to an address beyond the RAM, and is lost', 'keep to pages 0-8 and columns 0-191'],
};

export const uc1604c: Chip<Uc1604State> = {
  links: [fourWireLink({ setupToFall: true })],
  table: instructions,
  rams: ['Display RAM'],
  create: () => ({ ...commonState([createRam((ICON_PAGE + 1) * PAGE_STRIDE)]), ...DEFAULTS, orderNeedsWrap: false }),
  reset,

  write(state, byte, index) {
    const place = pagedPlace(state);
    if (!state.lost && isInRam(state)) store(state.rams[0], ramAddress(state), byte, index);
    advance(state);
    state.dummyRead = true;
    return place;
  },

  read(state) {
    const place = state.dummyRead ? NOWHERE : pagedPlace(state);
    if (!state.dummyRead) advance(state);
    state.dummyRead = false;
    return place;
  },

  expected(state) {
    const isKnown = !state.dummyRead && !state.lost && isInRam(state) && state.page !== ICON_PAGE;
    return isKnown ? knownByte(state.rams[0], ramAddress(state)) : undefined;
  },

  objection: (state, op) => (op === OP.write && !state.lost && !isInRam(state) ? OUTSIDE_RAM : undefined),

  startUp(judge) {
    let previous: number | undefined;
    return (code) => {
      if (previous === SYSTEM_RESET) judge('reset');
      else if (previous === 0xae || previous === 0xaf) judge('display-control');
      previous = code;
    };
  },

  initialises: (codes) =>
    codes.some((code) => code === SYSTEM_RESET || code >> 2 === 0xe8 >> 2 || code >> 3 === 0x28 >> 3),

  presume(state, commands, initialised) {
    state.mirrorY = !initialised;
    state.orderNeedsWrap = streamsRowsPageFirst(commands);
    return state.orderNeedsWrap ? [ORDER_NOTE] : [];
  },

  placeWords: pagedPlaceWords,

  registers: (state) => ({
    ...pagedRegisters(state),
    Mapping: `MY=${Number(state.mirrorY)}, MX=${Number(state.mirrorX)}`,
    Addressing: `${state.pageFirst ? 'page' : 'column'} first, wraparound ${onOff(state.wraps)}`,
    'Driven rows': state.partial ? `${state.partialStart}-${state.partialEnd}` : `0-${state.lastRow}`,
  }),
};
