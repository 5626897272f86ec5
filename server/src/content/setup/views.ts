/** The form in which one validator's rules see each attribute. It follows from the rules, so it is fixed at start-up. */
import { lookupOf } from '../../engine/models';
import { fieldsReadBy } from '../../language/bind';
import { fieldsUnder, type BoundRule, type Field, type Plan } from '../../language/plan';
import { isNumeric, reads, requiresField } from '../../language/rule';
import { hasDrafts, isLocalized, targetOf, type Attribute, type Schemas } from '../schema';
import { attributesOf } from '../schema/typing';

export interface View {
  /** A rule is about how the value is written, so it is not converted. */
  asSent: boolean;
  /** The column by which links are named. Without one the rules only count them or look them up, and any will do. */
  column?: 'id' | 'documentId';
  /** A rule asks that what is linked be published. */
  wantsPublished: boolean;
  /** A rule asks for some items, and none for the field itself. */
  wantsItems: boolean;
}

const TYPED_IN_JSON = new Set(['boolean', 'integer', 'float', 'decimal']);
const CONVERTED_TO_TEXT = new Set(['biginteger', 'date', 'datetime', 'timestamp']);

function isAboutSpelling(check: BoundRule, { type }: Attribute): boolean {
  if (check.implied) return false;
  if (check.rule.type === 'string') return !CONVERTED_TO_TEXT.has(type);
  return reads(check.rule, 'spelling');
}

function columnFor(check: BoundRule, attribute: Attribute, { contentTypes }: Schemas): View['column'] {
  const { rule, args } = check;
  if (rule.kind === 'file' || reads(rule, 'type', 'length', 'repeats', 'change')) return undefined;
  if (attribute.type === 'media' || isNumeric(rule)) return 'id';
  if (!rule.lookup) return args.length > 0 && args.every((arg) => /^\d+$/.test(arg)) ? 'id' : 'documentId';
  // A row's id stands for its document only where a document has one row.
  const target = contentTypes[targetOf(attribute) ?? ''];
  return lookupOf(check).column === 'id' && target && !hasDrafts(target) && !isLocalized(target)
    ? undefined
    : 'documentId';
}

/** A rule that reads only a length needs no context, so it can be asked at start-up. */
const failsEmptyList = ({ rule, params }: BoundRule): boolean =>
  reads(rule, 'length') && !requiresField(rule) && rule.test?.([], params, undefined as never) === false;

export class Views {
  private readonly fields = new Map<Attribute, Field[]>();
  private readonly views = new Map<Attribute, View>();
  /** The keys whose values other rules compare. */
  private readonly compared: Set<unknown>;
  private readonly readsAnything: boolean;

  constructor(
    { body }: Plan,
    private readonly schemas: Schemas,
    /** Any link may be compared with the stored one. */
    readsPrevious: boolean,
  ) {
    const all = fieldsUnder([body]);
    for (const field of all) {
      for (const one of attributesOf(field.typing)) this.fields.set(one, [...(this.fields.get(one) ?? []), field]);
    }
    const checks = all.flatMap((field) => field.checks);
    const read = checks.filter(({ rule }) => !rule.lookup).flatMap(fieldsReadBy);
    this.compared = new Set(read.flatMap(({ keys }) => keys));
    this.readsAnything = readsPrevious || checks.some(({ rule }) => reads(rule, 'context'));
  }

  of(key: string, attribute: Attribute): View {
    const view = this.views.get(attribute) ?? this.create(key, attribute);
    this.views.set(attribute, view);
    return view;
  }

  /** Whether it has rules on what it holds. */
  hasChildren(attribute: Attribute): boolean {
    return this.fields.get(attribute)?.some(({ shape }) => shape !== undefined) ?? false;
  }

  private create(key: string, attribute: Attribute): View {
    const fields = this.fields.get(attribute) ?? [];
    const checks = fields.flatMap((field) => field.checks);
    const columns = checks.map((check) => columnFor(check, attribute, this.schemas));
    if (this.readsAnything || this.compared.has(key)) columns.push(attribute.type === 'media' ? 'id' : 'documentId');
    const own = fields.filter((field) => field.key === key).flatMap((field) => field.checks);
    return {
      asSent:
        (TYPED_IN_JSON.has(attribute.type) && fields.some(({ strict }) => strict)) ||
        checks.some((check) => isAboutSpelling(check, attribute)),
      column: columns.includes('id') ? 'id' : columns.find(Boolean),
      wantsPublished: checks.some((check) => check.rule.lookup === 'found' && lookupOf(check).published),
      wantsItems: own.some(failsEmptyList) && !own.some(({ rule }) => rule.blanks === 'required'),
    };
  }
}
