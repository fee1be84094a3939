/** Follows a dotted path into JSON of unknown shape. */
export function dig(json: unknown, path: string): unknown {
  let value = json;
  for (const key of path.split('.')) {
    value = typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[key] : undefined;
  }
  return value;
}

export function digList(json: unknown, path: string): unknown[] {
  const value = dig(json, path);
  return Array.isArray(value) ? value : [];
}

/** The first of the paths that leads to a number. */
export function digNumber(json: unknown, ...paths: string[]): number | undefined {
  return paths.map((path) => dig(json, path)).find((value): value is number => Number.isFinite(value));
}

export function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}
