/** Writes the JSON Schemas in docs/schemas. A test fails if they are stale. */
import { writeFileSync } from 'node:fs';
import { publishedSchemas } from './json-schemas.ts';

for (const [path, text] of Object.entries(publishedSchemas())) writeFileSync(path, text);
