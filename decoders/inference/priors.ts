/**
 * How often drivers send each code, in percent. These are judgements from the datasheets' start-up flows and from
 * public drivers. They only rank guesses at the pins and the controller; no verdict depends on them.
 */
import type { ControllerId } from '../controllers/index.ts';

interface Prior {
  /** "code:percent" or "first-last:percent for each". */
  codes: string;
  /** For instructions whose code means something else in another state, by name. */
  byName?: Record<string, string>;
  /** Instructions that usually come one straight after the other, by name. */
  sequels?: Record<string, string[]>;
  /** The lengths of the runs of data that fill a row, a page or a screen. */
  runs?: number[];
  /** Added to a character code to make it ASCII, if the controller shows text. */
  textOffset?: number;
  /** How much commoner it is than the controllers that it could be taken for, as a power of two. */
  headStartBits?: number;
}

const CHARACTER = '01:9 02:3 06:7 04-07:0.3 0C:7 08:2 0D-0F:1.5 10:0.5 14:0.5 18:1 1C:1 80:8';
const CHARACTER_SEQUELS = {
  'Function set': ['Function set', 'Display control'],
  'Display control': ['Clear display', 'Entry mode set'],
  'Clear display': ['Entry mode set'],
  'Entry mode set': ['Clear display', 'Display control'],
};
const PAGED_SEQUELS = {
  'Set page address': ['Set column address'],
  'Set column address': ['Set column address', 'Set page address'],
};
const PAGED = '10:9 11-17:0.4 01-0F:0.15 B0-B7:3 40:2 81:2.5 A4:1.5 A6:2 A7:0.4 AE:2.5 AF:2.5';
const OLED = `${PAGED} A1:2 A0:0.7 C8:2 C0:0.7 A8:2 D3:2 D5:2 D9:2 DA:2 DB:2`;

export const PRIORS: Record<ControllerId, Prior> = {
  hd44780: {
    codes: `${CHARACTER} 30:6 20:3 28:7 38:6 C0:8 94:2 D4:2 90:0.15 D0:0.5 40:1.5 48:0.8 50:0.8 58:0.8 60:0.8 68:0.5 70:0.5 78:0.5 81-8F:0.5 C1-CF:0.5 91-A7:0.15 D1-E7:0.15`,
    headStartBits: 4,
    sequels: CHARACTER_SEQUELS,
    textOffset: 0,
  },
  st7920: {
    codes: `${CHARACTER} 30:9 20:5 34:3 36:4 24:2 26:2 22:1 3E:4 28:0.06 38:0.06 90:6 88:3 98:3 40:0.5 50:0.3 81-9F:0.3`,
    byName: { 'Set GDRAM row': '80-9F:1 A0-BF:0.3', 'Set GDRAM column': '80:25 88:8 81-8F:0.5' },
    sequels: CHARACTER_SEQUELS,
    runs: [16, 18, 20, 24, 32],
    textOffset: 0,
  },
  uc1604c: {
    codes: `${PAGED} 00:9 18-1B:0.4 B8:0.5 E2:2.5 2F:2.5 2C:0.7 2E:1 2D:0.5 EB:2.5 E8-EA:0.6 C4:2 C2:1.5 C0:0.6 C6:0.6 A0-A3:0.7 24-27:0.6 88-8B:0.7 84:0.5 F1:0.5`,
    sequels: PAGED_SEQUELS,
    runs: [192, 1536],
  },
  ssd1306: {
    codes: `${OLED} 00:9 20:2.5 21:5 22:5 8D:2.5 2E:1.5`,
    sequels: { ...PAGED_SEQUELS, 'Set column range': ['Set page range'], 'Set page range': ['Set column range'] },
    runs: [128, 512, 1024],
  },
  sh1106: {
    codes: `02:9 ${OLED} 00:2 AD:2 30-33:0.5 E0:1 EE:1 8D:0.5 20:0.5 2E:0.5`,
    sequels: PAGED_SEQUELS,
    runs: [128, 132],
  },
  t6963c: {
    codes:
      '24:20 B0:10 B2:10 C0:15 C1-C5:1 21:2 22:2 40-43:3 80:2.5 81:1 84:0.5 88:0.5 90:0.7 94:1.5 97:0.7 98:1.5 9C:1.5 9F:0.5 A0-A7:0.5 F0-FF:0.5',
    sequels: {
      'Set address pointer': ['Set data auto write'],
      'Set data auto write': ['Auto reset'],
      'Set text home address': ['Set text area'],
      'Set graphic home address': ['Set graphic area'],
    },
    textOffset: 0x20,
  },
};

const RARE_PERCENT = 0.03;
const bitsOver = (percent: number): number => Math.log2((percent / 100) * 256);
const parsed = new Map<string, number[]>();

/** For each code, the evidence in bits that it came from a driver and not by chance. The first entry for a code wins. */
export function codeEvidence(codes: string): number[] {
  let bits = parsed.get(codes);
  if (!bits) {
    bits = new Array<number>(256).fill(bitsOver(RARE_PERCENT));
    for (const entry of codes.split(' ').reverse()) {
      const [range, percent] = entry.split(':');
      const [first, last = first] = range.split('-').map((code) => Number.parseInt(code, 16));
      bits.fill(bitsOver(Number(percent)), first, last + 1);
    }
    parsed.set(codes, bits);
  }
  return bits;
}

const LETTERS_BY_FREQUENCY = 'etaoinsrlhdcumpfgwybvkxjqz';

function characterPercent(character: string): number {
  const rank = LETTERS_BY_FREQUENCY.indexOf(character.toLowerCase());
  if (character === ' ') return 14;
  if (character >= 'a' && character <= 'z') return 4.8 * 0.89 ** rank;
  if (character >= 'A' && character <= 'Z') return 1.5 * 0.93 ** rank;
  if (character >= '0' && character <= '9') return 1.8;
  if ('.:,-/%!='.includes(character)) return 0.6;
  return character > ' ' && character <= '~' ? 0.1 : RARE_PERCENT;
}

/** The same for each ASCII code in displayed text. */
export const TEXT_EVIDENCE = Array.from({ length: 256 }, (_, code) =>
  bitsOver(characterPercent(String.fromCharCode(code))),
);
