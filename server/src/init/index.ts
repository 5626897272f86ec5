/** Drafts the first validators of a Strapi app. It reads the app and its database, and changes neither. */
import { dirname } from 'path';
import type { Schema } from '../content/schema';
import { typingsOf } from '../content/schema/typing';
import { componentsUnder } from '../content/setup/composition';
import { findEnforced } from '../content/setup/enforced';
import type { Workspace } from '../engine/workspace';
import type { Progress } from '../hosts/strapi/audits';
import { appFolders } from '../hosts/strapi/folders';
import type { Problem } from '../language/config-error';
import type { ValidatorDefinition } from '../language/definition';
import { Problems } from '../language/problems';
import { openWorkspace } from '../loader/validator-files';
import { placesOf, type Place } from './placement';
import { definitionsOf, type Dropped, type Proposal } from './proposal';
import { isNameable, proposalsFor } from './rules';
import { subjectsOf } from './subjects';
import { tryOnEntries, type App, type Breach } from './trial';

export interface Draft extends Place {
  uid: string;
  definition: ValidatorDefinition;
  /** How many stored entries were judged: those of the type, or of the types that can hold the component. */
  checked: number;
}

export interface Drafts {
  drafts: Draft[];
  dropped: Dropped[];
  /** The types and components for which no rule was proposed. */
  skipped: { uid: string; reason: string }[];
}

interface Job {
  root: string;
  uid?: string;
  /** The mistakes and warnings that `check` would give if the project had these validators too. */
  check(validators: Record<string, ValidatorDefinition>): Promise<Problem[]>;
  progress(state: Progress): void;
}

/** Throws a `ConfigError`, since a file that cannot be read may enforce any type. */
function existingValidators({ strapi, setup }: App): Workspace {
  const problems = new Problems();
  // TypeScript leaves the copy of a deleted folder in its build, where it would still seem to enforce its types.
  const { app } = strapi.dirs;
  const sources = appFolders(strapi).filter(({ kind, path }) => kind === 'plugins' || dirname(path) === app[kind]);
  const workspace = openWorkspace(sources, setup, problems, typingsOf(strapi));
  findEnforced(workspace, strapi, problems);
  problems.throwIfAny();
  return workspace;
}

/** `check` reads only schema files, so it knows nothing of an attribute or a component that is added in code. */
async function objections(proposals: readonly Proposal[], job: Job): Promise<(one: Proposal) => string | undefined> {
  const nameOf = (uid: string): string => `init ${uid}`;
  const validators = [...definitionsOf(proposals)].map(([uid, definition]) => [nameOf(uid), definition] as const);
  const problems = validators.length > 0 ? await job.check(Object.fromEntries(validators)) : [];
  return ({ uid, field }) => {
    const problem = problems.find((one) => one.validator === nameOf(uid) && (one.field ?? field) === field);
    return problem && `"check" would object: ${problem.message}`;
  };
}

const breachInWords = ({ entries, first }: Breach): string =>
  entries === 1 ? `1 entry breaks it: ${first}` : `${entries} entries break it, such as ${first}`;

/** Throws a `Mistake` for a wrong uid. */
export async function draftValidators(app: App, job: Job): Promise<Drafts> {
  const { contentTypes, components } = app.strapi;
  const existing = existingValidators(app);
  const enforcers = new Map([...existing.plans].map(([id, { enforce }]) => [enforce, id]));

  const skipped: Drafts['skipped'] = [];
  let proposals = subjectsOf(app.strapi, job.uid).flatMap((schema) => {
    const { uid } = schema;
    const enforcer = enforcers.get(uid);
    const proposed = enforcer ? [] : proposalsFor(schema, uid in components);
    const reason = enforcer ? `${enforcer} enforces it already` : 'no rule to add to its schema';
    if (proposed.length === 0) skipped.push({ uid, reason });
    return proposed;
  });

  const dropped: Dropped[] = [];
  function drop(reasonOf: (proposal: Proposal) => string | undefined): void {
    proposals = proposals.filter((proposal) => {
      const reason = reasonOf(proposal);
      if (reason) dropped.push({ ...proposal, reason });
      return !reason;
    });
  }
  drop(({ field }) => (isNameable(field) ? undefined : 'a validator cannot name this attribute'));
  drop(await objections(proposals, job));
  const { broken, checked } = await tryOnEntries(app, proposals, job.progress);
  drop((proposal) => {
    const breach = broken.get(proposal);
    return breach && breachInWords(breach);
  });

  const checkedFor = (uid: string): number =>
    [...checked]
      .filter(([type]) => type === uid || componentsUnder(contentTypes[type] as Schema, components).has(uid))
      .reduce((sum, [, count]) => sum + count, 0);
  const definitions = definitionsOf(proposals, app.setup.defaults);
  const places = placesOf([...definitions.keys()], job.root, existing.directory);
  const drafts = [...definitions].map(([uid, definition]) => ({
    uid,
    ...(places.get(uid) as Place),
    definition,
    checked: checkedFor(uid),
  }));
  return { drafts, dropped, skipped };
}
