/** What rules make of a link whose target is not published in the locale that it is linked in. */
import { lookupOf } from '../engine/models';
import type { Program } from '../engine/program';
import type { Pending, Run } from '../engine/run';
import type { Subject } from './report/enforce';
import { heldIn } from './merge/patch';

/** A list may be short enough once publishing has dropped some links, and too long in the draft that is stored with it. */
export function checkDraft(run: Run, program: Program, { draft, changes }: Subject): void {
  const { body, context } = run;
  const { focus } = context;
  if (!draft || run.errors) return;
  run.body = draft.entry;
  context.focus = (field, name, check, tier) =>
    !run.source &&
    !tier &&
    check?.rule.test !== undefined &&
    changes.at(changes.keysOf(field)).unpublished.length > 0 &&
    focus?.(field, name, check) !== false;
  program.check(run);
  run.body = body;
  context.focus = focus;
}

/** The store knows of a link only its document, which may be published in another locale. */
export function refuseUnpublished(run: Run, { changes }: Subject): void {
  const isRefused = ({ check, source, field, value }: Pending): boolean => {
    if (source || check.rule.lookup !== 'found' || !lookupOf(check).published) return false;
    const { unpublished } = changes.at(changes.keysOf(field));
    return heldIn(value).some((name) => unpublished.includes(name));
  };
  // No record has a value that is not a scalar.
  for (const pending of [...(run.pending ?? []), ...(run.advice?.pending ?? [])])
    if (isRefused(pending)) pending.value = {};
}

/** To the editor the field is filled, so "is required" would make no sense. */
export const wordingOf =
  ({ changes }: Subject) =>
  (field: string, name: string): string | undefined =>
    name === 'required' && changes.at(changes.keysOf(field)).unpublished.length > 0 ? 'unpublished' : undefined;
