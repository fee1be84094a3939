import { fileURLToPath } from 'node:url';

/** A file that the build makes. This module and the bundle that holds it both lie one folder below the package. */
export const builtFile = (name: string): string => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
