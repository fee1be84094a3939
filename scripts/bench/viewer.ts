import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Page } from 'playwright-core';
import { launchChromium } from '../chromium.ts';
import { LCDLINT, median } from './measure.ts';

const BROWSER_SETTLES_MS = 2000;

/** From each event to the end of the paint that it causes, in milliseconds. */
function timePaints(page: Page, id: string, actions: ({ key: string } | { clickAt: number })[]): Promise<number[]> {
  return page.evaluate(
    async ([target, all]) => {
      const times: number[] = [];
      const wave = document.getElementById('wave') as HTMLElement;
      const { left, top, width } = wave.getBoundingClientRect();
      for (const action of all) {
        await new Promise((settled) => setTimeout(settled, 60));
        const painted = new Promise((done) =>
          new MutationObserver(done).observe(document.getElementById(target) as Node, {
            attributeFilter: ['data-paints'],
          }),
        );
        const began = performance.now();
        if ('key' in action)
          document.body.dispatchEvent(new KeyboardEvent('keydown', { key: action.key, bubbles: true }));
        else wave.dispatchEvent(new MouseEvent('click', { clientX: left + width * action.clickAt, clientY: top + 40 }));
        await painted;
        times.push(performance.now() - began);
      }
      return times;
    },
    [id, actions] as const,
  );
}

/** The browser is already running. The first paint is timed from the start of `lcdlint view`. */
export async function timeViewer(path: string, module: string) {
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  // Chromium goes on starting its helpers after it answers, and would take the cores from what is measured.
  await page.waitForTimeout(BROWSER_SETTLES_MS);
  const began = performance.now();
  const server = spawn(process.execPath, [LCDLINT, 'view', path, '--module', module, '--no-open', '--no-config'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    await page.goto(String((await once(server.stdout, 'data'))[0]).trim());
    await page.waitForSelector('body:has(#wave[data-paints]):has(#screen[data-paints])');
    const firstPaintMs = performance.now() - began;
    await page.waitForSelector('#commands[data-paints]');
    const seeks = await timePaints(
      page,
      'screen',
      Array.from({ length: 20 }, (_, at) => ({ clickAt: 0.15 + 0.84 * ((at * 0.618 + 0.3) % 1) })),
    );
    const zooms = await timePaints(
      page,
      'wave',
      [...'w'.repeat(20), ...'s'.repeat(20)].map((key) => ({ key })),
    );
    const spread = (times: number[]) => ({ median: median(times), slowest: Math.max(...times) });
    return { firstPaintMs, seek: spread(seeks), zoom: spread(zooms) };
  } finally {
    server.kill();
    await browser.close();
  }
}
