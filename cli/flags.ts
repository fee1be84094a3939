import { existsSync } from 'node:fs';
import type { Options } from './api.ts';
import { resolveSettings, type Settings } from './settings.ts';

const CONFIG_FILE = 'lcdlint.json';

/** The options that commands share, as the command line gives them. */
export interface Flags extends Omit<Options, 'config'> {
  /** False for --no-config. */
  config?: string | false;
  strict?: boolean;
  format?: string;
  output?: string;
  at?: string;
}

export function settingsOf({ config, ...flags }: Flags): Promise<Settings> {
  const found = config === undefined && existsSync(CONFIG_FILE) ? CONFIG_FILE : undefined;
  return resolveSettings({ ...flags, config: config || found });
}
