/** How an entry is judged that nobody writes, by the audit and by `protect`. */
import { FieldRule } from '../../engine/field-rule';
import { Finding } from '../../engine/finding';
import { checksOf } from '../../language/plan';
import type { Fields } from '../../language/values';
import { RuleError } from '../../rules/custom';
import { publishing } from '../read/document-writes';
import type { ContentType } from '../setup/entry-model';
import type { EntryValidator } from '../setup/entry-validator';
import type { Write } from '../write';

/** An async rule of the user's is called for each entry and cannot be batched, so only this many run side by side. */
export const ASYNC_AT_ONCE = 20;

export const hasAsyncRules = ({ program }: EntryValidator): boolean =>
  checksOf(program.plan).some(({ rule }) => rule.async);

export const auditing = ({ behavior }: ContentType, row: Fields): Write => ({
  ...publishing(row),
  isAudit: true,
  ...(!behavior.documents && { ids: [row.id as number] }),
});

/** An entry on which a custom rule throws could not be published either, and the others still deserve a verdict. */
export function thrownAsFindings(error: unknown): Finding[] {
  if (!(error instanceof RuleError)) throw error;
  return [new Finding(new FieldRule('ruleError', { text: error.message }), '')];
}
