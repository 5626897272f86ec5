/** Values written in a field's rules that its other rules rule out: a default, or the choices of `in`. */
import type { BoundRule, Field } from '../plan';
import { impliesType } from '../tiers';
import { isObject } from '../values';
import { doubt, isOurs, named, quote, ruleThatFails, transformed, type Doubt } from './doubt';

export function* defaultDoubts(field: Field): Generator<Doubt> {
  const [fallback, second] = field.transforms.filter((step) => isOurs(step) && step.name === 'default');
  if (!fallback) return;
  if (second) yield doubt(second, `${quote(second)} never applies, since ${quote(fallback)} comes first.`);
  if (field.key === '*')
    return yield doubt(fallback, `${quote(fallback)} never applies: "*" covers only what is there.`);
  if (fallback.ifPresent) return;
  if (field.sometimes)
    return yield doubt(fallback, `${quote(fallback)} never applies, since "sometimes" skips an absent field.`);

  const value = transformed(field.transforms.slice(field.transforms.indexOf(fallback)), undefined);
  if (value === undefined) return;
  const broken = ruleThatFails(field, value);
  const isText = typeof value !== 'string' && broken?.rule.type === 'string';
  if (broken) {
    const advice = isText ? ` It is read as JSON; for text, write ["default:\\"${String(fallback.args[0])}\\""].` : '';
    yield doubt(fallback, `${quote(fallback)} fails the field's own rule ${quote(broken)}.${advice}`);
  } else if (
    field.shape &&
    impliesType(field) &&
    value !== null &&
    !(field.shape.type === 'array' ? Array.isArray(value) : isObject(value))
  ) {
    yield doubt(fallback, `${quote(fallback)} is not the ${field.shape.type} that the field's children need.`);
  }
}

/** Done twice, each gives what it gave once. So a text that one of them changes is never what a rule sees. */
const SETTLING = ['trim', 'lowerCase', 'upperCase', 'slug', 'unmask'];

/** Why the field's rules never see this text, if they never do. */
export function whyNever(field: Field, text: string): string | undefined {
  const steps = field.transforms.filter(({ rule }) => rule.change !== 'absent');
  const step = steps.every((one) => named([one], ...SETTLING))
    ? transformed(steps, text) !== text && steps.find((one) => transformed([one], text) !== text)
    : undefined;
  return step ? `${quote(step)} changes it` : undefined;
}

export function* choiceDoubts(field: Field): Generator<Doubt> {
  const lists = (check: BoundRule): boolean => named([check], 'in', 'equals', 'notIn', 'notEquals') !== undefined;
  for (const check of field.checks.filter(lists)) {
    const lost = check.args.find((text) => whyNever(field, text));
    if (lost !== undefined) {
      yield doubt(check, `${quote(check)} never sees "${lost}": ${whyNever(field, lost)}.`);
    } else if (!check.tier && named([check], 'in', 'equals')) {
      const [broken] = check.args.map((text) => whatRefuses(field, text));
      if (broken && check.args.every((text) => whatRefuses(field, text)))
        yield doubt(check, `No value passes both ${quote(check)} and ${quote(broken)}.`);
    }
  }
}

/** A listed text stands for the number or the boolean that is written so too. */
export function whatRefuses(field: Field, text: string): BoundRule | undefined {
  const scalar = text === 'true' || text === 'false' ? text === 'true' : Number(text);
  return String(scalar) === text && !ruleThatFails(field, scalar) ? undefined : ruleThatFails(field, text);
}
