/** Reads a multipart request: a form with files, or Strapi's entry as JSON in `data`. */
import { isFormValue } from '../engine/part';
import { asUpload } from '../engine/upload';
import { knowsKey, type Field } from '../language/plan';
import { isObject, isPlainObject, listOf, own } from '../language/values';
import type { ParsedRequest } from './context';
import { judgesKey, underKey, wantsObject } from './expected';
import { fileInputs, isFromMulter, type FileInput } from './file-inputs';
import { nest } from './form/nest';
import {
  EARLIER,
  fieldsIn,
  holderOf,
  misfitting,
  unreadable,
  type Layout,
  type Payload,
  type Revisited,
} from './payload';
import { liftFiles, placeFiles } from './uploads';

interface Reading {
  layout: Layout;
  rules: Field;
  deepest: number;
}

const isUpload = (value: unknown): boolean => asUpload(value) !== undefined;
const isFormValueOrUpload = (value: unknown): boolean => isFormValue(value) || isUpload(value);

/** What marks a file input as that of a field: `files.` or the holder's key. `files[0]` is an item of a field `files`. */
function prefixesOf(holder: string | undefined): RegExp {
  const keys = holder === undefined ? 'files' : `files|${holder.replace(/\W/g, '\\$&')}`;
  return new RegExp(`^(?:${keys})(?:\\.(?!\\d+$)|(?=\\[(?!\\d*\\])))`);
}

/** A form with nothing in it has no fields, unless they belong in an envelope, which is then missing. */
const emptyFields = ({ envelope }: Layout): object | undefined => (envelope === undefined ? {} : undefined);

export function readMultipart(request: ParsedRequest & Revisited, reading: Reading): Payload {
  const { layout, rules, deepest } = reading;
  const { entry } = layout;
  const earlier = request[EARLIER];
  if (earlier) return readAgain(request, reading, earlier);

  const holder = holderOf(layout);
  const isPrefixed = holder !== undefined || (entry !== 'never' && !knowsKey(rules, 'files'));
  const prefixes = isPrefixed ? prefixesOf(holder) : undefined;
  const inputs = inputsOf(request, rules, prefixes);
  const above = holder === undefined ? [] : [holder];
  const slots = inputs.map(({ keys }) => (keys.length > 0 ? [...above, ...keys] : []));
  const parsed = isObject(request.body) ? request.body : {};
  const formRules = underKey(rules, holder);

  const text = nest(parsed, formRules, deepest);
  const data = own(text.fields, holder ?? 'data');
  const beside = holder === undefined ? Object.keys(text.fields).filter((key) => key !== 'data') : [];
  // Sent twice, `data` is an array, which `JSON.parse` in a controller would join and read.
  const isText = typeof data === 'string' || Array.isArray(data);
  if (isText && (holder !== undefined || entry === 'always' || (entry === 'alone' && beside.length === 0))) {
    return beside.length > 0 ? unreadable('unknown', beside) : readEntry(request, reading, data);
  }

  const nested = inputs.length > 0 ? nest(parsed, formRules, deepest, slots) : text;
  if (nested.misfits.length > 0) return misfitting(nested);
  const form = nested.fields;
  const sent = fieldsIn(form, holder) ?? emptyFields(layout);
  const placed = inputs.map((input, slot) => ({ ...input, keys: nested.places[slot]?.slice(above.length) ?? [] }));
  return withFiles({ fields: sent, sent, form, inputs, prefixes, mayBeList: isFormValueOrUpload }, placed, reading);
}

function readEntry(request: ParsedRequest, reading: Reading, data: unknown): Payload {
  const holder = holderOf(reading.layout);
  const sent = parseEntry(data);
  if (sent === undefined) return unreadable('json', [holder ?? 'data']);
  const prefixes = prefixesOf(holder);
  const inputs = inputsOf(request, reading.rules, prefixes);
  return withFiles({ fields: sent, sent, wrapped: true, inputs, prefixes, mayBeList: isUpload }, inputs, reading);
}

/** The body is an earlier validator's output, with most uploads at their paths already. */
function readAgain(request: ParsedRequest, reading: Reading, { prefixes, mayBeList }: Payload): Payload {
  const sent = fieldsIn(request.body, holderOf(reading.layout)) ?? emptyFields(reading.layout);
  const inputs = inputsOf(request, reading.rules, prefixes);
  const { paths } = liftFiles(sent, undefined, reading.deepest);
  const absent = inputs.filter(({ value }) => !paths.has(listOf(value)[0]));
  return withFiles({ fields: sent, sent, inputs, prefixes, mayBeList }, absent, reading);
}

/** A route tells multer which files it takes, so those that have no rules are the handler's business. */
const inputsOf = (request: ParsedRequest, rules: Field, prefixes: RegExp | undefined): FileInput[] =>
  fileInputs(request, prefixes).filter(
    ({ keys: [key], value }) => key === undefined || !isFromMulter(listOf(value)[0]) || judgesKey(rules, key),
  );

function withFiles(payload: Payload, toPlace: readonly FileInput[], { layout, rules, deepest }: Reading): Payload {
  const { sent, inputs = [] } = payload;
  if (inputs.length === 0) return payload;
  const dropped = inputs.map(({ name }) => name).filter((name) => layout.takesFile?.(name) === false);
  if (dropped.length > 0) return unreadable('unknown', dropped);
  if (!isPlainObject(sent)) return layout.envelope === undefined ? unreadable('json', ['data']) : payload;
  const outcome = placeFiles(sent, toPlace, deepest);
  if ('misfit' in outcome) return unreadable('unknown', [outcome.misfit.name]);
  const misplaced = inputs.filter(({ keys }) => wantsObject(rules, keys)).map(({ keys }) => keys.join('.'));
  return misplaced.length > 0 ? unreadable('object', misplaced) : { ...payload, fields: outcome.placed };
}

/** The entry may be written as JSON again, where `1e999` would turn into a `null` that no rule has seen. */
function finiteOnly(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError('The number is too large.');
  return value;
}

function parseEntry(data: unknown): unknown {
  try {
    return typeof data === 'string' ? (JSON.parse(data, finiteOnly) ?? undefined) : undefined;
  } catch {
    return undefined;
  }
}
