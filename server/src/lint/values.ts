/** Values written in a field's rules that its other rules rule out: a default, or the choices of `in`. */
import type { BoundRule, Field } from '../language/plan';
import { impliesType } from '../language/tiers';
import { isObject } from '../language/values';
import { warning, quote, ruleThatFails, schemaOf, transformed, type Warning } from './warning';

export function* defaultWarnings(field: Field): Generator<Warning> {
  const [fallback, second] = field.transforms.filter(({ rule }) => rule.change === 'absent');
  if (!fallback) return;
  if (second)
    yield warning(second, 'unused-default', `${quote(second)} never applies, since ${quote(fallback)} comes first.`);
  if (field.key === '*')
    return yield warning(
      fallback,
      'unused-default',
      `${quote(fallback)} never applies: "*" covers only what is there.`,
    );
  if (fallback.ifPresent) return;
  if (field.sometimes)
    return yield warning(
      fallback,
      'unused-default',
      `${quote(fallback)} never applies, since "sometimes" skips an absent field.`,
    );

  const value = transformed(field.transforms.slice(field.transforms.indexOf(fallback)), undefined);
  if (value === undefined) return;
  const broken = ruleThatFails(field, value);
  const isText = typeof value !== 'string' && broken?.rule.type === 'string';
  if (broken) {
    const advice = isText ? ` It is read as JSON; for text, write ["default:\\"${String(fallback.args[0])}\\""].` : '';
    yield warning(
      fallback,
      'invalid-default',
      `${quote(fallback)} fails the field's own rule ${quote(broken)}.${advice}`,
    );
  } else if (
    field.shape &&
    impliesType(field) &&
    value !== null &&
    !(field.shape.type === 'array' ? Array.isArray(value) : isObject(value))
  ) {
    yield warning(
      fallback,
      'invalid-default',
      `${quote(fallback)} is not the ${field.shape.type} that the field's children need.`,
    );
  }
}

/** Why the field's rules never see this text, if they never do: an idempotent transform never gives one that it changes. */
export function whyNever(field: Field, text: string): string | undefined {
  const steps = field.transforms.filter(({ rule }) => rule.change !== 'absent');
  const step = steps.every(({ rule }) => rule.idempotent && rule.change === 'text')
    ? transformed(steps, text) !== text && steps.find((one) => transformed([one], text) !== text)
    : undefined;
  return step ? `${quote(step)} changes it` : undefined;
}

export function* choiceWarnings(field: Field): Generator<Warning> {
  for (const check of field.checks) {
    const schema = check.args.length > 0 ? schemaOf(check) : undefined;
    if (!schema?.enum && !schema?.not?.enum) continue;
    const lost = check.args.find((text) => whyNever(field, text));
    if (lost !== undefined) {
      yield warning(check, 'impossible-value', `${quote(check)} never sees "${lost}": ${whyNever(field, lost)}.`);
    } else if (!check.tier && schema.enum) {
      const [broken] = check.args.map((text) => whatRefuses(field, text));
      if (broken && check.args.every((text) => whatRefuses(field, text)))
        yield warning(check, 'never-passes', `No value passes both ${quote(check)} and ${quote(broken)}.`);
    }
  }
}

/** A listed text stands for the number or the boolean that is written so too. */
export function whatRefuses(field: Field, text: string): BoundRule | undefined {
  const scalar = text === 'true' || text === 'false' ? text === 'true' : Number(text);
  return String(scalar) === text && !ruleThatFails(field, scalar) ? undefined : ruleThatFails(field, text);
}
