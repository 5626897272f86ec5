import { BOOT_TIMEOUT } from '../support/strapi';
import { startHost } from './app';
import { cleanedValues } from './cleaned-values';
import { cloneContext } from './clone-context';
import { clonedLinks } from './cloned-links';
import { hiddenFields } from './hidden-fields';
import { importedIds } from './imported-ids';
import { jobErrors } from './job-errors';
import { mcp } from './mcp';
import { oneVerdict } from './one-verdict';
import { selfLinks } from './self-links';
import { sentBack } from './sent-back';
import { unchangedComponents } from './unchanged-components';
import { whatChanges } from './what-changes';

/** Each brings the `files` of its content types, its `tests`, and the `versions` of Strapi that it applies to. */
const SUBJECTS = [
  selfLinks,
  cleanedValues,
  hiddenFields,
  jobErrors,
  cloneContext,
  sentBack,
  clonedLinks,
  importedIds,
  unchangedComponents,
  whatChanges,
  oneVerdict,
  mcp,
];

describe.each([
  ['5.54', 5],
  ['5.61', '5.61'],
  ['5.20', '5.20'],
  ['4.26', 4],
])('Strapi %s:', (_, version) => {
  const subjects = SUBJECTS.filter(({ versions }) => versions.includes(version));
  let host;
  beforeAll(async () => (host = await startHost(version, subjects)), BOOT_TIMEOUT);
  afterAll(() => host?.stop());

  for (const { title, tests } of subjects) describe(`${title}:`, () => tests(() => host, version));
});
