/** Has the audit judge the stored entries by the proposed rules, and tells which of those they break. */
import type { FaultyEntry } from '../content/audit';
import type { Schema } from '../content/schema';
import { walkComponents } from '../content/schema/components';
import { typingsOf } from '../content/schema/typing';
import type { Finding } from '../engine/finding';
import type { Setup } from '../engine/options';
import { Audits, type Progress } from '../hosts/strapi/audits';
import type { Strapi } from '../hosts/strapi/types';
import type { Version } from '../hosts/strapi/version';
import { camelCase } from '../language/names';
import { Problems } from '../language/problems';
import type { Fields } from '../language/values';
import { openWorkspace } from '../loader/validator-files';
import { definitionsOf, type Proposal } from './proposal';

export interface App {
  strapi: Strapi;
  version: Version;
  setup: Setup;
}

export interface Breach {
  entries: number;
  /** The first of them, by its type, id and locale. */
  first: string;
}

export interface Trial {
  broken: Map<Proposal, Breach>;
  /** How many entries were judged, by the uid of their type. */
  checked: Map<string, number>;
}

/** Without the app's own validators, whose failures are not those of a proposal and could hide one. */
function auditsOf({ strapi, version, setup }: App, proposals: readonly Proposal[]): Audits {
  const refusing = [...definitionsOf(proposals, setup.defaults)].map(([uid, one]) => [uid, { ...one, mode: 'refuse' }]);
  // Past the limit on errors, an entry would seem to meet the remaining rules.
  const limits = { ...setup.limits, errors: Number.MAX_SAFE_INTEGER };
  const validators = Object.fromEntries(refusing) as Setup['validators'];
  const problems = new Problems();
  const workspace = openWorkspace([], { ...setup, limits, validators }, problems, typingsOf(strapi));
  return new Audits(strapi, version, { workspace, problems, variant: (flags) => flags });
}

/** The content type or component that has the failed attribute, and the attribute's key. */
function attributeAt({ body, path }: Finding, type: Schema, { components }: Strapi): Omit<Proposal, 'rule'> {
  let found = { uid: type.uid, field: path[0] ?? '' };
  walkComponents(type, body as Fields, components, ({ uid }, _, keys) => {
    const field = path[keys.length];
    if (field !== undefined && keys.every((key, at) => key === path[at])) found = { uid, field };
  });
  return found;
}

function brokenBy(finding: Finding, type: Schema, strapi: Strapi, proposals: readonly Proposal[]): Proposal[] {
  const { check, name } = finding.rule;
  // The audit also lists what breaks the schema's own constraints.
  if (!check && name !== 'limit') return [];
  const { uid, field } = attributeAt(finding, type, strapi);
  const ofField = proposals.filter((one) => one.uid === uid && one.field === field);
  // A value of the wrong type, or one that is too large to read, fails whichever rule the attribute is given.
  if (!check || check.implied) return ofField;
  return ofField.filter(
    ({ rule }) => camelCase(rule) === camelCase([name, check.args.join()].filter(Boolean).join(':')),
  );
}

const nameOf = (uid: string, { id, documentId, locale }: FaultyEntry): string =>
  `${uid} ${documentId ?? id}${locale ? ` (${locale})` : ''}`;

/** A component's rules are tried in every type that holds it. Rejects if the database fails. */
export async function tryOnEntries(
  app: App,
  proposals: readonly Proposal[],
  progress: (state: Progress) => void,
): Promise<Trial> {
  const audits = auditsOf(app, proposals);
  const trial: Trial = { broken: new Map(), checked: new Map() };

  function note(entry: FaultyEntry, type: Schema): void {
    const findings = [...(entry.edited?.errors ?? []), ...(entry.live?.errors ?? [])];
    for (const proposal of new Set(findings.flatMap((one) => brokenBy(one, type, app.strapi, proposals)))) {
      const { entries = 0, first = nameOf(type.uid, entry) } = trial.broken.get(proposal) ?? {};
      trial.broken.set(proposal, { entries: entries + 1, first });
    }
  }

  for (const uid of audits.uids()) {
    const audit = audits.of(uid);
    const state = { uid, checked: 0, total: await audit.count() };
    progress(state);
    for await (const { entries, checked } of audit.pages()) {
      for (const entry of entries) note(entry, audit.validator.schema);
      state.checked += checked;
      progress(state);
    }
    trial.checked.set(uid, state.checked);
  }
  return trial;
}
