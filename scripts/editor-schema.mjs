// Updates the rules in config/validators.schema.json from the built package. Run it as `npm run schema`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ruleDefinitions } from '../dist/server/export/editor-schema.js';
import { ROOT } from './steps/command.mjs';

const filepath = join(ROOT, 'config', 'validators.schema.json');
const schema = JSON.parse(readFileSync(filepath, 'utf8'));
Object.assign(schema.definitions, ruleDefinitions());
writeFileSync(filepath, await format(JSON.stringify(schema), { ...(await resolveConfig(filepath)), filepath }));
