import { GifWriter } from 'omggif';
import { PNG } from 'pngjs';
import { type GlassLayout, glassLayout } from './screens/glass.ts';
import type { Panel, Screen } from './screens/screen.ts';

const [BEZEL, BACKGROUND, OFF, ON] = [0, 1, 2, 3];
const BEZEL_COLOUR = '#15171a';

const paletteOf = ({ glass }: Panel): number[] =>
  [BEZEL_COLOUR, glass.background, glass.off, glass.on].map((colour) => Number.parseInt(colour.slice(1), 16));

/** A palette index for each pixel. */
function rasterise(
  { dots, width: columns }: Screen,
  { width, height, xs, ys, dotWidth, dotHeight, margin }: GlassLayout,
): Uint8Array {
  const pixels = new Uint8Array(width * height).fill(BEZEL);
  const fill = (left: number, top: number, across: number, down: number, colour: number) => {
    for (let y = top; y < top + down; y++) pixels.fill(colour, y * width + left, y * width + left + across);
  };
  const bezel = Math.round(margin / 3);
  fill(bezel, bezel, width - bezel * 2, height - bezel * 2, BACKGROUND);
  for (const [row, y] of ys.entries()) {
    for (const [column, x] of xs.entries()) fill(x, y, dotWidth, dotHeight, dots[row * columns + column] ? ON : OFF);
  }
  return pixels;
}

export function screenPng(screen: Screen, panel: Panel): Buffer {
  const layout = glassLayout(panel, screen, [1300, 1300]);
  const palette = paletteOf(panel);
  const png = new PNG({ width: layout.width, height: layout.height });
  const pixels = rasterise(screen, layout);
  for (let at = 0; at < pixels.length; at++) png.data.writeUInt32BE(palette[pixels[at]] * 256 + 255, at * 4);
  return PNG.sync.write(png, { colorType: 2, filterType: 2, deflateStrategy: 0 });
}

/** Browsers slow down any frame shorter than 20 ms, and a long pause is no use to watch. */
const [SHORTEST_MS, LONGEST_MS] = [40, 1500];

/** An animation of screens, each with how long it stood. Screens that repeat are joined. */
export function replayGif(frames: Iterable<{ screen: Screen; shownMs: number }>, panel: Panel): Buffer {
  const distinct: { screen: Screen; shownMs: number }[] = [];
  for (const { screen, shownMs } of frames) {
    const last = distinct.at(-1);
    if (last && Buffer.compare(last.screen.dots, screen.dots) === 0) last.shownMs += shownMs;
    else distinct.push({ screen: { ...screen, writers: new Int32Array() }, shownMs });
  }
  const layout = glassLayout(panel, distinct[0].screen, [800, 800]);
  const { width, height } = layout;
  const bytes = Buffer.alloc(1024 + distinct.length * (1024 + ((width * height) >> 1)));
  const gif = new GifWriter(bytes, width, height, { palette: paletteOf(panel), loop: 0 });
  for (const frame of distinct) {
    const shownMs = frame === distinct.at(-1) ? LONGEST_MS : Math.min(Math.max(frame.shownMs, SHORTEST_MS), LONGEST_MS);
    gif.addFrame(0, 0, width, height, rasterise(frame.screen, layout) as unknown as number[], {
      delay: Math.round(shownMs / 10),
    });
  }
  return bytes.subarray(0, gif.end());
}
