/** Words a finding for `onFailure`, whose events end up in logs, where nothing that was sent or stored belongs. */
import { toText } from '../language/values';
import type { Messages } from '../messages/messages';
import { Finding } from './finding';
import type { FieldError } from './result';

const HIDDEN = '…';

/** The placeholders that built-in rules fill from their own arguments, or with a place in the value. */
const ABOUT_THE_RULE = new Set(
  'offset scope conditions roles steps most position level highest deepest above'.split(' '),
);

/** A shorter value would be found in the message's own words. */
const SHORTEST_QUOTE = 3;

function masked({ rule, at, body, value, source, causes }: Finding): Finding {
  const { check, details } = rule;
  const isShown = (name: string, text: string): boolean =>
    name === 'limit' && !check?.rule.custom ? text === check?.args[0] : !check?.rule.custom && ABOUT_THE_RULE.has(name);
  const filled = Object.entries(details.explanation?.values ?? {});
  const values = Object.fromEntries(filled.map(([name, text]) => [name, isShown(name, text) ? text : HIDDEN]));
  const quiet = filled.length > 0 ? rule.with({ explanation: { ...details.explanation, values } }) : rule;
  return new Finding(quiet, at, body, value, source, causes?.map(masked));
}

export function withoutValues(finding: Finding, messages: Messages, locale: string): FieldError {
  const error = masked(finding).toError(messages, locale);
  // A custom rule may have written the value into its message.
  const quote = (finding.rule.check?.rule.custom && toText(finding.value)) || '';
  return quote.length < SHORTEST_QUOTE ? error : { ...error, message: error.message.split(quote).join(HIDDEN) };
}
