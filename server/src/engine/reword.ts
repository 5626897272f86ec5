/** Words an error again, for a host that learns only after the verdict what its reader calls the fields. */
import { fieldsReadBy } from '../language/bind';
import type { Messages } from '../messages/messages';
import type { FieldError } from './result';
import { Site } from './site';

const causes = new WeakMap<FieldError, { site: Site; value: unknown; body: unknown }>();

/** As a context's `onError`, it makes the errors of a run fit for `reword`. */
export function keepCause(error: FieldError, site: Site, value: unknown, body: unknown): void {
  causes.set(error, { site, value, body });
}

/** The body in which the error was found. */
export const bodyOf = (error: FieldError): unknown => causes.get(error)?.body;

export interface Naming {
  nameOf(keys: readonly string[]): string;
  /** For an argument that is no field. */
  labelOf(argument: string): string | undefined;
}

/** The message with a name in place of each dotted path: the field's own, and those that the rule names. */
export function reword(error: FieldError, messages: Messages, locale: string, { nameOf, labelOf }: Naming): string {
  const cause = causes.get(error);
  if (!cause) return error.message;
  const keys = error.field.split('.');
  const { site, value } = cause;
  const { check } = site;
  if (!check?.args.length) return site.message(messages, locale, nameOf(keys), value);

  const others = fieldsReadBy(check);
  const argumentLabels = check.args.map((arg, index) => {
    const other = others.find(({ text }) => text === arg);
    return check.argumentLabels[index] ?? (other ? nameOf(other.keysFrom(keys)) : labelOf(arg));
  });
  return new Site(site.name, site.field, { ...check, argumentLabels }).message(messages, locale, nameOf(keys), value);
}
