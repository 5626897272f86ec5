/** Warnings about the app's set-up, and not about one rule. */
import type { ContentApp } from '../content/app';
import { OPTIONS_SPOT } from '../engine/options';
import type { Plan } from '../language/plan';
import { inside, type Problems } from '../language/problems';
import type { Messages } from '../messages/messages';

export function lintLocales(messages: Messages, problems: Problems): void {
  for (const locale of messages.locales.filter((tag) => !messages.has(tag))) {
    const message = `The locale "${locale}" has no messages. Write them under the option "messages".`;
    problems.warn(OPTIONS_SPOT, 'missing-messages', message);
  }
}

/** Strapi catches a refusal inside the transaction of a release, so nothing is rolled back. */
export function lintReleases(strapi: Pick<ContentApp, 'plugin'>, plans: Iterable<Plan>, problems: Problems): void {
  const enforced = [...plans].find(({ enforce }) => enforce);
  // The plugin is always there, but has its services only under a licence.
  if (!enforced || !strapi.plugin('content-releases')?.service('release')) return;
  const message = 'Releases is enabled. If "enforce" refuses an entry, its release fails and stays partly published.';
  problems.warn(inside(enforced.spot, 'enforce'), 'releases', message);
}
