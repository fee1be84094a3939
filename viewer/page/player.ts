import { select } from 'd3';
import { byId } from './canvas.ts';
import type { Store } from './store.ts';

const SPEEDS = [10, 2, 1, 0.5, 0.1, 0.01, 0.001, 0.0001];
/** The first speed is one at which the whole capture takes at least this long. */
const WATCHABLE_S = 3;
/** A pause is cut to about this, so that each picture is still seen. */
const LONGEST_IDLE_MS = 450;

export function togglePlay(store: Store): void {
  const { playing, playNs } = store.state;
  if (!playing && playNs >= store.endNs) store.seek(store.startNs);
  store.set({ playing: !playing });
}

export function mountPlayer(store: Store): void {
  const { state, startNs, endNs } = store;
  const speed = byId<HTMLSelectElement>('speed');
  const skipsIdle = byId<HTMLInputElement>('skip-idle');
  select(speed)
    .selectAll('option')
    .data(SPEEDS)
    .join('option')
    .attr('value', String)
    .text((factor) => `${factor}×`);
  speed.value = String(
    SPEEDS.find((factor) => factor <= 1 && (endNs - startNs) / 1e9 / factor >= WATCHABLE_S) ?? SPEEDS.at(-1),
  );

  let frame = 0;
  const advance = (lastMs: number) => (nowMs: number) => {
    const nsInMs = Number(speed.value) * 1e6;
    const nextNs = state.nextNs ?? endNs;
    const played = state.playNs + Math.min(Math.max(nowMs - lastMs, 0), 100) * nsInMs;
    // `nextNs` comes with the screen, and just after a seek it may still be the old screen's.
    const isKnown = byId('screen').dataset.at === String(state.playNs);
    store.seek(skipsIdle.checked && isKnown ? Math.max(played, nextNs - LONGEST_IDLE_MS * nsInMs) : played);
    if (state.playNs >= endNs) store.set({ playing: false });
    else frame = requestAnimationFrame(advance(nowMs));
  };
  store.watch(['playing'], () => {
    byId('play').textContent = state.playing ? 'Pause' : 'Play';
    cancelAnimationFrame(frame);
    if (state.playing) frame = requestAnimationFrame(advance(performance.now()));
  });
}
