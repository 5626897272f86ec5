/** The values that `example()` tries for a field without children. */
import type { JsonType } from '../language/json-schema';
import type { BoundRule, Field } from '../language/plan';
import type { RuleContext } from '../language/contexts';
import { castIfPasses, judgesChange } from '../language/rule';
import { scalarText } from '../language/values';
import { constraintsOf, defaultOf, schemaOf } from './constraints';

const ATTEMPTS = 12;
const LONGEST_ARRAY = 10_000;

/** What a field's rules are given, as the body stands now. */
export interface Surroundings {
  argsOf(check: BoundRule): unknown;
  context: RuleContext;
}

/** The limits that the field's rules set under these keywords. */
const limitsOf = (field: Field, ...keywords: string[]): number[] =>
  field.checks
    .flatMap((check) => keywords.map((keyword) => schemaOf(check)?.[keyword]))
    .filter((limit) => typeof limit === 'number');

/** The length of an array that shows an item if it may; `undefined` if that is too long to be an example. */
export function lengthFor(field: Field, least = 1): number | undefined {
  const length = Math.min(Math.max(least, ...limitsOf(field, 'minItems')), ...limitsOf(field, 'maxItems'));
  return length <= LONGEST_ARRAY ? length : undefined;
}

function numbersFor(field: Field, attempt: number): number[] {
  const low = Math.max(...limitsOf(field, 'minimum', 'exclusiveMinimum'));
  const high = Math.min(...limitsOf(field, 'maximum', 'exclusiveMaximum'));
  const between = Number((low + (high - low) / (attempt + 2)).toPrecision(12));
  return [attempt + 1, Math.floor(low) + attempt + 1, Math.ceil(high) - attempt - 1, low, high, between].filter(
    Number.isFinite,
  );
}

function draftsOf(type: JsonType, field: Field, attempt: number): unknown[] {
  const word = `example${attempt || ''}`;
  switch (type) {
    case 'string':
      return [word, String.fromCharCode(97 + (attempt % 26)), ...numbersFor(field, attempt).map(String)];
    case 'boolean':
      return [attempt % 2 === 0];
    case 'array':
      return [Array.from({ length: lengthFor(field) ?? 0 }, (_, index) => `example${attempt + index + 1}`)];
    case 'object':
      return [{ key: word }];
    case 'null':
      return [null];
    default:
      return numbersFor(field, attempt);
  }
}

/** The rules that fail `sent`, leaving out those whose answer comes later. */
function failing(field: Field, sent: unknown, { argsOf, context }: Surroundings): BoundRule[] {
  let value = field.transforms.reduce((old, { rule, params }) => rule.transform?.(old, params, context), sent);
  return field.checks.filter((check) => {
    const { rule } = check;
    // The confirmation is filled in afterwards, to match.
    const fails =
      rule.test && !rule.async && !rule.confirms && !judgesChange(check) && !rule.test(value, argsOf(check), context);
    value = castIfPasses(rule)(value);
    return fails;
  });
}

/** Lets each rule that fails the draft mend it. Twice, since one rule may undo what another did. */
function mend(
  field: Field,
  draft: unknown,
  order: readonly BoundRule[],
  attempt: number,
  around: Surroundings,
): unknown {
  return [...order, ...order].reduce((value, check) => {
    if (!check.rule.example || !failing(field, value, around).includes(check)) return value;
    return check.rule.example(around.argsOf(check), { value, attempt, written: check.args }) ?? value;
  }, draft);
}

/** Values that pass the field's own rules, the most natural first. Another `offset` starts with another value. */
export function* candidatesFor(field: Field, offset: number, around: Surroundings): Generator<unknown> {
  const { types = ['string', 'number', 'boolean', 'array', 'object'], choices = [] } = constraintsOf(field);
  const distinct = choices.filter(
    (choice, index) => index === 0 || (scalarText(choice) ?? choice) !== scalarText(choices[index - 1]),
  );
  const canonical = (value: unknown): unknown =>
    types.includes('string') ? value : field.checks.reduce((cast, { rule }) => castIfPasses(rule)(cast), value);
  const seen = new Set<string>();
  for (let attempt = offset; attempt < offset + Math.max(ATTEMPTS, distinct.length); attempt++) {
    const listed = [attempt === 0 ? defaultOf(field) : undefined, distinct[attempt % distinct.length]];
    const drafts = [
      ...listed.filter((draft) => draft !== undefined),
      ...types.flatMap((type) => draftsOf(type, field, attempt)),
    ];
    for (const draft of drafts) {
      for (const order of [field.checks, [...field.checks].reverse()]) {
        const value = canonical(mend(field, draft, order, attempt, around));
        const isNew = seen.size < seen.add(JSON.stringify(value)).size;
        if (isNew && failing(field, value, around).length === 0) yield value;
      }
    }
  }
}
