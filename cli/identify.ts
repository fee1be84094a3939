/** Settles which module a capture is of, and which channel is each pin: from the options, the names, or the signals. */
import type { Capture } from '../captures/capture.ts';
import { InputError } from '../captures/errors.ts';
import { builtInModules, type Module } from '../checker/modules.ts';
import { linkOf } from '../decoders/controllers/index.ts';
import type { Guess, Suspect } from '../decoders/inference/infer.ts';
import type { Link } from '../decoders/links/link.ts';
import { defaultNames, listChannels, matchNames, parsePins, pinsFlag } from '../decoders/pin-names.ts';
import { type Pin, type PinMap, pinsOf } from '../decoders/pins.ts';
import { checkFit, type Settings } from './settings.ts';

export interface Identity {
  module: Module;
  map: PinMap;
  /** The flags that would repeat what was inferred. */
  inferred: string[];
}

type ModuleSuspect = Suspect & { module: Module; partHints: PinMap[] };

const unmapped = (pins: Pin[], map: PinMap): Pin[] =>
  pins.filter(({ title, required }) => required && map[title] === undefined);

function suspectOf(module: Module, capture: Capture, settings: Settings): ModuleSuspect {
  const { channels, name, pinHints = [] } = capture;
  const pins = pinsOf(module.bus, module.pins);
  const given = parsePins(settings.pins ?? '', pins, channels, name);
  const isDefault = defaultNames(channels);
  const named = matchNames(pins, channels, (index) => !isDefault[index], given);
  // Beside channels that were renamed, one called D4 may be DB4 or may be the analyzer's own D4.
  const byAnyName = matchNames(pins, channels, () => isDefault.includes(false), named);
  const lowLines = pins.filter(({ role, required }) => role === 'data' && !required);
  const hasAllLowLines = lowLines.every(({ title }) => byAnyName[title] !== undefined);
  for (const { title } of lowLines) if (!hasAllLowLines && !(title in named)) delete byAnyName[title];
  const isNamedAlike = /^d7$/i.test(channels[named[pins.at(-1)?.title ?? ''] as number]?.name ?? '');
  const fixed = isNamedAlike && unmapped(pins, named).length === 0 ? byAnyName : named;
  const saved = pinHints.map((hint) => {
    const titles = channels.map((channel, index) => ({
      ...channel,
      name: Object.keys(hint).find((title) => hint[title] === index) ?? '',
    }));
    return matchNames(pins, titles, () => true, fixed);
  });
  const isWhole = (map: PinMap) => unmapped(pins, map).length === 0;
  const link = linkOf(module.controller, module.bus) as Link;
  return {
    module,
    controller: module.controller,
    link,
    pins,
    fixed,
    hinted: [byAnyName, ...saved].filter(isWhole),
    partHints: saved,
  };
}

/** With no module named: each bare controller that the other options allow. */
function bareSuspects(capture: Capture, settings: Settings): ModuleSuspect[] {
  let refusal: unknown;
  const suspects = builtInModules().flatMap((module) => {
    try {
      if (module.panel.size) return [];
      checkFit(module, settings);
      return [suspectOf(module, capture, settings)];
    } catch (error) {
      refusal ??= error;
      return [];
    }
  });
  if (suspects.length === 0) throw refusal;
  return suspects;
}

function refusal(
  capture: Capture,
  [suspect]: ModuleSuspect[],
  hasModule: boolean,
  candidates: Guess<ModuleSuspect>[],
): InputError {
  const { name, channels } = capture;
  const flags = ({ suspect: { module, pins }, map }: Guess<ModuleSuspect>) =>
    `  --module ${module.id} ${pinsFlag(pins, map, channels)}`;
  const missing = unmapped(suspect.pins, suspect.fixed);
  const free = [...channels.keys()].filter((index) => !Object.values(suspect.fixed).includes(index));
  const start = pinsFlag(
    suspect.pins,
    { ...suspect.fixed, ...Object.fromEntries(missing.map(({ title }, at) => [title, free[at]])) },
    channels,
  );
  const lacking = missing.slice(free.length).map(({ title }) => `,${title}=?`);
  const lines = [
    hasModule
      ? `${name}: no channel is named for ${missing.map(({ title }) => title).join(', ')}, and the signals do not settle it.`
      : `${name}: the signals do not settle which display this is.`,
    `Its channels are ${listChannels(channels)}.`,
    ...(candidates.length
      ? ['Choose with these flags. The candidates, likeliest first, are', ...candidates.map(flags)]
      : []),
    ...(candidates.length || !hasModule
      ? []
      : [`Capture every pin, and name the channels or adapt this line:\n  ${start}${lacking.join('')}`]),
    ...(candidates.length || hasModule
      ? []
      : ['Give --module, and --pins if need be. `lcdlint modules` lists the modules.']),
  ];
  return new InputError(lines.join('\n'));
}

export async function identify(capture: Capture, settings: Settings): Promise<Identity> {
  const { module } = settings;
  const suspects = module ? [suspectOf(module, capture, settings)] : bareSuspects(capture, settings);
  if (module && unmapped(suspects[0].pins, suspects[0].fixed).length === 0)
    return { module, map: suspects[0].fixed, inferred: [] };
  const { infer } = await import('../decoders/inference/infer.ts');
  const first = await infer(capture, suspects, settings);
  const helped = suspects.flatMap((suspect) => suspect.partHints.map((fixed) => ({ ...suspect, fixed })));
  const winner =
    first.winner ?? (module && helped.length ? (await infer(capture, helped, settings)).winner : undefined);
  if (!winner) {
    if (first.isIdle)
      throw new InputError(
        `${capture.name} has no activity on any channel. Check the probes, the ground lead and the trigger.`,
      );
    throw first.obstacle && !first.candidates.length
      ? first.obstacle
      : refusal(capture, suspects, module !== undefined, first.candidates);
  }
  const { suspect, map } = winner;
  const isNamed = Object.entries(map).every(
    ([title, source]) => source === undefined || (!helped.length && source === suspect.fixed[title]),
  );
  const inferred = [
    ...(module ? [] : [`--module ${suspect.module.id}`]),
    ...(isNamed ? [] : [pinsFlag(suspect.pins, map, capture.channels)]),
  ];
  return { module: suspect.module, map, inferred };
}
