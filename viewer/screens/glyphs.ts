/** A glyph is its rows from the top. In a row, the highest bit in use is the leftmost dot. */

/** a00 and a02: 8 rows of 5 dots. t6963c: the same. halfWidth: 16 rows of 8 dots. */
type Sheet = 'a00' | 'a02' | 't6963c' | 'halfWidth';

/** Each sheet holds its glyphs in code order, in base64. */
export type FontData = Record<Sheet, string>;

/** 16 rows of two bytes. */
export const WIDE_GLYPH_BYTES = 32;

export type Fonts = Record<Sheet, Uint8Array> & { wide(character: string): Uint8Array | undefined };

export const fontsFrom = (data: FontData, fromBase64: (sheet: string) => Uint8Array, wide: Fonts['wide']): Fonts => ({
  a00: fromBase64(data.a00),
  a02: fromBase64(data.a02),
  t6963c: fromBase64(data.t6963c),
  halfWidth: fromBase64(data.halfWidth),
  wide,
});
