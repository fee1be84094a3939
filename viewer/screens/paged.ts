import type { OledState } from '../../decoders/controllers/oled-common.ts';
import { PAGE_STRIDE, type PagedState } from '../../decoders/controllers/paged-common.ts';
import { inkedAddresses } from '../../decoders/controllers/ram.ts';
import { COLUMNS, ICON_PAGE, type Uc1604State } from '../../decoders/controllers/uc1604c.ts';
import { blankScreen, type Painter, type Screen, type Size } from './screen.ts';

const LINES = 64;

/** `lineAt` gives the RAM line that a row of the glass shows, or undefined if the row is not driven. */
function paintPages(
  state: PagedState,
  [width, height]: Size,
  firstColumn: number,
  lineAt: (y: number) => number | undefined,
): Screen {
  const screen = blankScreen(width, height);
  const [{ bytes, writers }] = state.rams;
  for (let y = 0; y < height && state.displayOn; y++) {
    const line = lineAt(y);
    if (line === undefined) continue;
    const start = (line >> 3) * PAGE_STRIDE + firstColumn;
    for (let x = 0; x < width; x++) {
      screen.dots[y * width + x] = state.allOn ? 1 : ((bytes[start + x] >> (line & 7)) & 1) ^ Number(state.inverse);
      screen.writers[y * width + x] = writers[start + x];
    }
  }
  return screen;
}

export const uc1604cPainter: Painter<Uc1604State> = {
  sizes: 'up to 192x65 dots; the 65th row is the icon line',
  drives: ([width, height]) => width >= 32 && width <= COLUMNS && height >= 8 && height <= LINES + 1,

  usualSize({ rams: [ram] }) {
    const used = inkedAddresses(ram);
    const width = used.some((address) => address % PAGE_STRIDE >= 128) ? COLUMNS : 128;
    return [width, used.some((address) => address >= ICON_PAGE * PAGE_STRIDE) ? LINES + 1 : LINES];
  },

  /** The glass is upright with MY=1, so the first common is its bottom row, above only the icon line. */
  paint: (state, { size }) =>
    paintPages(state, size, 0, (y) => {
      if (y === LINES) return ICON_PAGE * 8;
      const common = Math.min(size[1], LINES) - 1 - y;
      const [first, last] = state.partial ? [state.partialStart, state.partialEnd] : [0, state.lastRow];
      if (common < first || common > last) return undefined;
      return (state.startLine + (state.mirrorY ? state.lastRow - common : common) + LINES) % LINES;
    }),
};

const ALTERNATING = 0x10;
const HALVES_SWAPPED = 0x20;

/** The common that reaches a glass wired for `wiredFor` at its row `row`, when the chip is set to `setTo` (SSD1306 p43-45). */
function commonAt(row: number, wiredFor: number, setTo: number): number {
  const pad = (wiredFor & ALTERNATING ? (row >> 1) + (row & 1) * 32 : row) ^ (setTo & HALVES_SWAPPED ? 32 : 0);
  return setTo & ALTERNATING ? (pad % 32) * 2 + (pad >> 5) : pad;
}

export const oledPainter: Painter<OledState> = {
  sizes: 'up to 128x64 dots, or 132x64 on an SH1106',
  drives: ([width, height]) => width >= 32 && width <= 132 && height >= 16 && height <= LINES,
  usualSize: ({ rows }) => [128, rows === 32 ? 32 : LINES],

  /** The glass is upright with C8, and narrow glass sits in the middle of the RAM. */
  paint(state, { size: [width, height] }) {
    const wiredFor = height > 32 || width === 64 ? ALTERNATING : 0;
    const driven = state.rows ?? height;
    const firstColumn = width === 96 ? 0 : Math.max(0, (state.columns - width) >> 1);
    return paintPages(state, [width, height], firstColumn, (y) => {
      const common = commonAt(height - 1 - y, wiredFor, state.rowWiring ?? wiredFor);
      const row = ((state.scanReversed ? driven - 1 - common : common) + state.offset + LINES) % LINES;
      return row < driven ? ((state.zoom ? row >> 1 : row) + state.startLine) % LINES : undefined;
    });
  },
};
