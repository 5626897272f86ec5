/**
 * The one filter between a finding and an administrator. A finding is kept whole, or loses what it tells of other fields,
 * or, if its own field may not be read, becomes one line that says only that something stands in the way.
 */
import { attributeOf } from '../../content/schema';
import type { EntryValidator } from '../../content/setup/entry-validator';
import type { Write } from '../../content/write';
import { FieldRule } from '../../engine/field-rule';
import { Finding } from '../../engine/finding';
import { lookupOf } from '../../engine/models';
import { fieldsReadBy } from '../../language/bind';
import { PREVIOUS_KEY } from '../../language/field-path';
import type { BoundRule } from '../../language/plan';
import { requiresField } from '../../language/rule';
import { isBlank, own } from '../../language/values';
import type { Phrases } from '../../messages/catalogues/editors';
import { FieldRights, type Holder } from './field-rights';
import { quotesAny } from './quotes';
import type { Rights, Subject } from './rights';

/** The `validation` of what stands for a finding that may not be read. */
export const RESTRICTED = 'restricted';

/** The `validation` of a custom rule's exception, where that is reported as a finding. */
export const RULE_ERROR = 'ruleError';

/** A copy holds what its source holds, so it is the source that has to be readable. */
export const rowOf = ({ creates, source, stored }: Write): Subject['row'] =>
  creates === 'entry' || creates === 'locale' ? 'new' : (source ?? (stored?.id as number | undefined) ?? 'every');

export class Screen {
  private readonly fields: FieldRights;

  constructor(
    private readonly validator: EntryValidator,
    private readonly rights: Rights,
    private readonly phrases: Phrases,
  ) {
    this.fields = new FieldRights(validator.app, rights);
  }

  /** The findings of one entry, as they may be shown. A warning that may not be read asks nothing of anyone, and is dropped. */
  pass(findings: readonly Finding[], row: Subject['row']): Finding[] {
    const screened = findings.map((finding) => this.screened(finding, row));
    const shown = screened.filter((finding) => finding !== undefined);
    const isStopped = findings.some(({ level }, index) => level === 'error' && !screened[index]);
    return isStopped
      ? [...shown, new Finding(new FieldRule(RESTRICTED, { text: this.phrases.restricted }), '')]
      : shown;
  }

  private screened(finding: Finding, row: Subject['row']): Finding | undefined {
    const { rule, causes } = finding;
    if (rule.name === RULE_ERROR && !rule.check)
      return new Finding(new FieldRule(RULE_ERROR, { text: this.phrases.ruleError }), '');
    if (finding.source) return finding;
    const entry = this.entryOf(finding, row);
    if (!this.fields.mayRead(entry, finding.path)) return undefined;
    if (causes) {
      const told = causes.filter((cause) => this.screened(cause, row) === cause);
      return new Finding(rule, finding.at, finding.body, finding.value, undefined, told);
    }
    if (this.tellsOfOthers(finding, entry)) return this.withoutReason(finding);
    if (!rule.check?.rule.lookup || this.mayReadRecords(rule.check)) return finding;
    // Without its figures, a total's message is still true.
    return lookupOf(rule.check).total
      ? finding.failing(rule.with({ explanation: undefined }))
      : this.withoutReason(finding);
  }

  private entryOf({ body }: Finding, row: Subject['row']): Holder {
    const { schema } = this.validator;
    return { subject: { uid: schema.uid, row }, schema, value: body, prefix: '' };
  }

  private tellsOfOthers(finding: Finding, entry: Holder): boolean {
    const { fields } = this;
    const { check, field } = finding.rule;
    const keys = finding.at.split('.');
    const others = (check ? fieldsReadBy(check) : [])
      .filter(({ from }) => from !== 'context')
      .map((path) => [...(path.previous ? [PREVIOUS_KEY] : []), ...path.keysFrom(keys)]);
    if (![keys, ...others].every((path) => fields.mayRead(entry, path))) return true;
    if (!check) return false;

    // A message that is written for a block may give its condition away. That starts at the entry or at a component.
    const conditions = check.message === undefined ? [] : (field?.when ?? []).flatMap(({ paths }) => paths);
    const mayReadFrom = (holder: Holder): boolean => conditions.every((path) => fields.mayRead(holder, path));
    if (conditions.length > 0 && !fields.holdersOn(entry, keys).every(mayReadFrom)) return true;

    if (check.rule.custom) return quotesAny(finding, fields.hiddenIn(entry));
    // A rule on a list of components, such as `distinct:url`, names a field of its items.
    const isOnComponents = Array.isArray(finding.value) && typeof finding.value[0] === 'object';
    return isOnComponents && check.args.some((arg) => !fields.mayRead(entry, [...keys, '*', ...arg.split('.')]));
  }

  /** A lookup's message tells what the records that it found hold in the columns of `where`, and what they add up to. */
  private mayReadRecords(check: BoundRule): boolean {
    const { app, program } = this.validator;
    const { model, plugin, where, total } = lookupOf(check);
    const schema = app.contentTypes[program.setup.store?.model(model, plugin)?.name ?? ''];
    const columns = [...where.map(([column]) => column), ...(total?.columns ?? [])];
    if (!schema) return columns.length === 0;
    const subject: Subject = { uid: schema.uid, row: total ? 'every' : 'any' };
    const records: Holder = { subject, schema, value: undefined, prefix: '' };
    return columns.every((column) => !attributeOf(schema, column) || this.fields.mayRead(records, [column]));
  }

  /** That a blank field has to be filled tells no more than that it is refused, and says what to do. */
  private withoutReason(finding: Finding): Finding {
    const { rule, field, body, path } = finding;
    const { tier, label } = rule.details;
    const isMissing = rule.check && requiresField(rule.check.rule) && isBlank(path.reduce(own, body));
    const text = this.phrases.restrictedReason;
    return new Finding(
      isMissing ? new FieldRule('required', { tier, label }) : new FieldRule(RESTRICTED, { tier, text }),
      field,
      body,
    );
  }
}
