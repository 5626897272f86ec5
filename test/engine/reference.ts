/**
 * What a plan means, written plainly: one step after another, each over a whole copy of the value. It shares the rules
 * and the plan with the engine, and none of the engine's code.
 */
import { FieldPath } from '../../server/src/language/field-path';

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const isBlankText = (value) => typeof value === 'string' && value.trim() === '';
const isNull = (value) => value === null || Number.isNaN(value);
const isBlank = (value) => value === undefined || isNull(value) || isBlankText(value);
const get = (holder, key) =>
  typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key) ? holder[key] : undefined;
const set = (holder, key, value) =>
  Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
const copy = (holder) => (Array.isArray(holder) ? holder.slice() : { ...holder });

const fits = (shape, value) =>
  Array.isArray(value) ? shape.type === 'array' : isObject(value) && (shape.type === 'object' || shape.orObject);
const alternativesOf = ({ rule, params }) => rule.alternatives?.(params).map((one) => one.rule) ?? [];
const isUnion = (check) => alternativesOf(check).some(({ type }) => type === 'array' || type === 'object');
const refusing = (field) => field.checks.filter(({ tier }) => tier !== 'warn');

/** Each field with its key, the named ones first. */
function childrenOf({ fields, each, orObject }, holder) {
  const keys = Array.isArray(holder) && !orObject ? [...holder.keys()].map(String) : Object.keys(holder);
  const others = each ? keys.filter((key) => !fields.some((field) => field.key === key)) : [];
  return [...fields.map((field) => [field, field.key]), ...others.map((key) => [each, key])];
}

function caseOf(shape, choiceIn) {
  const choice = shape.variants && choiceIn(shape);
  const added = ['string', 'number', 'boolean'].includes(typeof choice) && shape.variants.cases.get(String(choice));
  return added ? caseOf(added, choiceIn) : shape;
}

const caseFor = (shape, holder) => caseOf(shape, ({ variants }) => get(holder, variants.by));

export class Reference {
  errors = [];
  warnings = [];
  excluded = [];

  /** `inForm`: a lone text may stand for a list. */
  constructor(plan, inForm) {
    Object.assign(this, { root: plan.body, inForm });
  }

  judge(sent) {
    this.body = sent;
    this.transformed = this.transform(this.root, sent, []);
    this.exclude(this.transformed);
    if (fits(this.root.shape, this.body)) this.checkChildren(this.root.shape, this.body, []);
    else this.errors.push(`/${this.root.shape.type}`);
    const { errors, warnings } = this;
    return { errors, warnings, value: errors.length > 0 ? undefined : this.finish(this.root, this.body) };
  }

  context(keys, parent) {
    return { field: keys.join('.'), parent, body: this.body };
  }

  steps(field, value, keys, parent) {
    for (const { rule, params, ifPresent } of field.transforms) {
      if (value === undefined && (rule.blanks !== 'all' || field.sometimes || ifPresent)) continue;
      if (value === null && (rule.blanks !== 'all' || field.nullable)) continue;
      value = rule.transform(value, params, this.context(keys, parent));
    }
    return value;
  }

  transformValue(field, sent, keys, parent) {
    const value = this.steps(field, sent, keys, parent);
    if (isBlankText(value) && field.nullsBlank) return null;
    if (!this.inForm || typeof value !== 'string' || isBlankText(value)) return value;
    const types = refusing(field).map(({ rule }) => rule.type);
    const hasItems = field.shape?.type === 'array' && field.shape.tier !== 'warn' && !field.checks.some(isUnion);
    if (hasItems || types.includes('array')) return [value];
    return value === 'on' && types.includes('boolean') ? 'true' : value;
  }

  renamed(shape, sent, keys) {
    const holder = copy(sent);
    if (shape.type === 'array') return holder;
    for (const field of shape.fields) {
      const alias = get(holder, field.key) === undefined && field.aliases.find((key) => Object.hasOwn(holder, key));
      if (alias) {
        const value = holder[alias];
        delete holder[alias];
        set(holder, field.key, value);
      }
      const key = field.confirmation;
      const hasItsOwn = shape.fields.some((other) => other.key === key && other.transforms.length > 0);
      if (key && !hasItsOwn && get(holder, key) !== undefined)
        set(holder, key, this.steps(field, holder[key], [...keys, key], holder));
    }
    for (const key of shape.nullsBlankExcept ? Object.keys(holder) : [])
      if (isBlankText(holder[key]) && !shape.nullsBlankExcept.has(key)) set(holder, key, null);
    return holder;
  }

  transform({ shape: declared }, sent, keys) {
    if (!declared || !fits(declared, sent)) return sent;
    const shape = caseOf(declared, (open) => {
      const { by } = open.variants;
      const field = open.fields.find(({ key }) => key === by);
      const holder = this.renamed(open, sent, keys);
      return field ? this.transformValue(field, get(holder, by), [...keys, by], holder) : get(sent, by);
    });
    const holder = this.renamed(shape, sent, keys);
    for (const [field, key] of childrenOf(shape, holder)) {
      const at = [...keys, key];
      const value = this.transform(field, this.transformValue(field, get(holder, key), at, holder), at);
      if (value !== get(holder, key)) set(holder, key, value);
    }
    return holder;
  }

  /** The arguments of a rule on the field at `keys`. */
  argsOf({ params }, keys, see = (value) => value) {
    const read = ({ from, keys: steps, cast = (value) => value, summarize = (value) => value }) => {
      const start = from === 'body' ? [] : keys.slice(0, keys.length - from);
      const path = [...start, ...steps.map((step) => (typeof step === 'string' ? step : keys[keys.length - 1 - step]))];
      return summarize(see(cast(path.reduce(get, this.body))));
    };
    return Array.isArray(params) ? params.map((param) => (param instanceof FieldPath ? read(param) : param)) : params;
  }

  /** Takes no account of conditions that read an excluded field, which the test does not write. */
  exclude(body) {
    this.body = body;
    const visit = ({ shape }, holder, keys) => {
      if (!shape || !fits(shape, holder)) return holder;
      const kept = copy(holder);
      for (const [field, key] of childrenOf(caseFor(shape, holder), holder)) {
        const at = [...keys, key];
        if (field.exclusions.some((check) => check.rule.excludes(this.argsOf(check, at)))) {
          this.excluded.push(at.join('.'));
          delete kept[key];
          if (field.confirmation) delete kept[field.confirmation];
        } else if (get(holder, key) !== undefined) set(kept, key, visit(field, holder[key], at));
      }
      return kept;
    };
    this.body = visit(this.root, body, []);
  }

  fail(keys, name, tier) {
    (tier === 'warn' ? this.warnings : this.errors).push(`${keys.join('.')}/${name}`);
  }

  checkChildren(declared, holder, keys) {
    const shape = caseFor(declared, holder);
    const by = shape.variants?.by;
    const isJudged = shape.fields.some(
      ({ key, checks }) => key === by && checks.some(({ rule, name, tier }) => !tier && (rule.type || name === 'in')),
    );
    if (by && !isJudged && typeof get(holder, by) === 'object' && holder[by] !== null)
      this.fail([...keys, by], 'string');

    for (const [field, key] of childrenOf(shape, holder)) {
      const [at, value] = [[...keys, key], get(holder, key)];
      if (this.excluded.includes(at.join('.'))) continue;
      this.checkValue(field, value, at, holder, shape.type === 'array');
      if (field.shape && fits(field.shape, value)) this.checkChildren(field.shape, value, at);
    }
    if (shape.unknown === 'reject')
      for (const key of Object.keys(holder)) if (!shape.known.has(key)) this.fail([...keys, key], 'unknown');
  }

  checkValue(field, value, keys, parent, isItem) {
    const blank = !isItem && isBlank(value);
    const state = { sent: value, seen: value, failed: false, bail: false, caster: undefined };
    const tiers = [undefined, 'publish', 'warn'];
    for (const [rank, tier] of tiers.entries()) {
      const flags = field.tiers?.[tier] ?? field;
      state.bail ||= flags.bail;
      if ((value === undefined && flags.sometimes) || (isNull(value) && flags.nullable)) continue;
      const judge = (name, passes) => {
        if ((state.bail && state.failed) || passes()) return;
        this.fail(keys, name, tier);
        state.failed = true;
      };

      const checks = field.checks.filter((check) => check.tier === tier);
      // Of text that shows nothing, `required` has its say first.
      if (value === '\u200b' && !isItem) checks.sort((a, b) => (b.name === 'required') - (a.name === 'required'));
      for (const check of checks.filter((one) => applies(one, value, blank)))
        judge(check.name, () => this.passes(check, field, state, keys, parent));

      const typeRule = checks.find(({ rule }) => rule.cast);
      if (
        blank &&
        typeof value === 'string' &&
        field.strict &&
        !this.inForm &&
        typeRule &&
        !checks.some(({ name }) => name === 'required')
      )
        judge(typeRule.name, () => false);

      const { shape } = field;
      const isStated = (check) =>
        tiers.indexOf(check.tier) <= rank && (check.rule.type === shape.type || isUnion(check));
      if (shape && shape.tier === tier && !blank && value !== undefined && !field.checks.some(isStated))
        judge(shape.type, () => fits(shape, value));
    }
  }

  passes(check, field, state, keys, parent) {
    const { rule } = check;
    const { seen, caster } = state;
    const alike = (other) => (rule.castsOthers && caster?.test(other) ? caster.cast(other) : other);
    const args = this.argsOf(check, keys, alike);
    const context = this.context(keys, parent);
    const isStrict = field.strict && !this.inForm;
    const rules = rule.alternatives?.(args) ?? [{ rule, params: args }];
    const passes = (shown) =>
      rules.some(
        ({ rule: one, params }) =>
          one.test(shown, params, context) &&
          !(isStrict && one.cast && typeof shown !== (one.type === 'boolean' ? 'boolean' : 'number')),
      );
    const isAboutText = rules.some(({ rule: one }) => /text|spelling/.test(one.reads) && !one.castsOthers);
    const seesCast = !isAboutText || field.cast || rule.alternatives;
    const passed = (isAboutText && passes(state.sent)) || (seesCast && passes(seen));
    if (rule.cast) state.caster = rule;
    if (rule.cast && passed) state.seen = rule.cast(seen);
    return passed;
  }

  finish(field, sent) {
    const casts = field.cast ? refusing(field).filter(({ rule }) => rule.cast) : [];
    const value = casts.reduce((old, { rule }) => (rule.test(old) ? rule.cast(old) : old), sent);
    if (!field.shape || !fits(field.shape, value)) return value;

    const shape = caseFor(field.shape, value);
    const holder = copy(value);
    for (const [child, key] of childrenOf(shape, holder))
      if (get(holder, key) !== undefined) set(holder, key, this.finish(child, holder[key]));
    for (const { key, omit, confirmation } of shape.fields) {
      if (omit) delete holder[key];
      if (confirmation && shape.unknown === 'strip' && !shape.fields.some((other) => other.key === confirmation))
        delete holder[confirmation];
    }
    if (shape.unknown === 'strip') for (const key of Object.keys(holder)) if (!shape.known.has(key)) delete holder[key];
    return holder;
  }
}

function applies({ rule, params, ifPresent }, value, blank) {
  if (value === undefined && ifPresent) return false;
  const blanks = typeof rule.blanks === 'function' ? rule.blanks(params) : rule.blanks;
  if (!blank || ['all', 'required', 'conditional'].includes(blanks)) return true;
  return value !== undefined && (blanks === 'sent' || (blanks === 'spaces' && !isNull(value)));
}
