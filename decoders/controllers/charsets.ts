/** The Unicode character nearest to each glyph of the controllers' ROM charts. One character stands for one cell. */

/** Stands for a user-defined character. */
export const PLACEHOLDER = '▒';

const span = (first: number, count: number): string =>
  String.fromCharCode(...Array.from({ length: count }, (_, i) => first + i));
const blanks = (count: number): string => ' '.repeat(count);
const ASCII = span(0x20, 95);
const CGRAM = PLACEHOLDER.repeat(16);

/** HD44780U Rev. 0.0, p17 and p18. */
export const HD44780_ROMS: Record<string, string[]> = {
  a00: [
    ...`${CGRAM}${blanks(16)}${ASCII.slice(0, -1).replace('\\', '¥')}→←${blanks(33)}${span(0xff61, 63)}`,
    ...'αäβεμσρg√¹jˣ¢£ñöpqθ∞ΩüΣπẋy千万円÷ █',
  ],
  a02: [
    ...`${CGRAM}▶◀“”⏫⏬●↵↑↓→←≤≥▲▼${ASCII}⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩`,
    ...`‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧µ¶·ω¹º»¼½¾¿${span(0xc0, 64).replace('Ø', 'Φ').replace('ø', 'φ')}`,
  ],
};

/** ST7920 V4.0, p14: the half-width ROM, which follows code page 437. */
export const ST7920_HALF_WIDTH = [...` ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼${ASCII}⌂`];

/** T6963C, p27: ROM 0101, whose codes are ASCII less 20. */
export const T6963C_ROM = [...`${ASCII} ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ`];

export const FIRST_WIDE_BYTE = 0xa1;
const wideDecoders = new Map<string, TextDecoder>();

/** A 16x16 character of the ST7920-0A (Big5) or -0B (GB). A code that the ROM lacks is an ideographic space. */
export function wideCharacter(high: number, low: number, rom = 'big5'): string {
  const decoder = wideDecoders.get(rom) ?? new TextDecoder(rom === 'gb' ? 'gbk' : 'big5');
  wideDecoders.set(rom, decoder);
  const inRom = rom === 'gb' ? high <= 0xf7 && low >= 0xa0 : ((high << 8) | low) <= 0xd75f;
  const text = inRom ? decoder.decode(Uint8Array.of(high, low)) : '';
  return text.length === 1 && !/[\ufffd\ue000-\uf8ff]/.test(text) ? text : '\u3000';
}

export const isCgramWord = (high: number, low: number): boolean => high === 0 && low < 0x10;

/** What an ST7920 DDRAM word shows: a user's glyph, one wide character or two narrow ones. */
export function st7920Word(high: number, low: number, rom: string | undefined): string {
  if (isCgramWord(high, low)) return PLACEHOLDER;
  if (high >= FIRST_WIDE_BYTE) return wideCharacter(high, low, rom);
  return (ST7920_HALF_WIDTH[high] ?? ' ') + (ST7920_HALF_WIDTH[low] ?? ' ');
}
