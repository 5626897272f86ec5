// Writes config/validators.schema.json from the built package. Run it as `npm run schema`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { editorSchema } from '../dist/server/export/editor-schema.js';
import { ROOT } from './steps/command.mjs';

const filepath = join(ROOT, 'config', 'validators.schema.json');
writeFileSync(filepath, await format(JSON.stringify(editorSchema()), { ...(await resolveConfig(filepath)), filepath }));
