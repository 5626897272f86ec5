/** Warnings about the app's set-up, and not about one rule. */
import { OPTIONS_SPOT } from '../engine/options';
import type { Plan } from '../language/plan';
import { inside, type Problems } from '../language/problems';
import type { Messages } from '../messages/messages';

export function lintLocales(messages: Messages, problems: Problems): void {
  for (const locale of messages.locales.filter((tag) => !messages.has(tag)))
    problems.warn(
      OPTIONS_SPOT,
      'missing-messages',
      `The locale "${locale}" has no messages. Write them under the option "messages".`,
    );
}

/** For an app that has Releases. Strapi catches a refusal inside the release's transaction, so nothing is rolled back. */
export function lintReleases(plans: Iterable<Plan>, problems: Problems): void {
  const enforced = [...plans].find(({ enforce }) => enforce !== undefined);
  const message = 'Releases is enabled. If "enforce" refuses an entry, its release fails and stays partly published.';
  if (enforced) problems.warn(inside(enforced.spot, 'enforce'), 'releases', message);
}
