import { isFormValue } from '../engine/part';
import { asUpload } from '../engine/upload';
import { knowsKey, type Field } from '../language/plan';
import { isObject, isPlainObject, own, type Fields } from '../language/values';
import type { Root } from '../loader/route-config';
import type { HttpContext, ParsedRequest } from './context';
import { fileInputs, type FileInput } from './file-inputs';
import { keptFiles, liftFiles, placeFiles, wantsObject } from './uploads';

/** Where one route's fields are. It is fixed at start-up: a request must not choose which copy of its data is checked. */
export interface Layout {
  root: Root;
  /**
   * Whether a multipart `data` field is the entry, as JSON.
   * - `never`: it is a field like any other.
   * - `alone`: if it is the only one. The controller then gets the entry as the body.
   * - `always`: the controller may read either it or the fields beside it, so there may be none beside it.
   * With the root `data` it always is.
   */
  entry: 'never' | 'alone' | 'always';
  /**
   * The controller gets the output as it is, with the uploads at their paths. Otherwise it gets the form that the
   * request had: uploads in `ctx.request.files` alone, and an entry as JSON text.
   */
  plainOutput: boolean;
  /** Whether the controller stores the file of this input. One that it would drop is refused, so it passes no rule. */
  takesFile?(name: string): boolean;
}

/** A part of a request that cannot be read. */
export interface Unreadable {
  validation: 'json' | 'object' | 'unknown';
  field: string;
}

export interface Payload {
  /** With each upload at its path. */
  fields: unknown;
  /** Which values may be a list of one. */
  mayBeList?(value: unknown): boolean;
  /** The fields came as the JSON in a multipart `data`. */
  wrapped?: boolean;
  /** The fields of a multipart request, before its uploads were placed. */
  sent?: unknown;
  inputs?: FileInput[];
  unreadable?: Unreadable[];
}

const isUpload = (value: unknown): boolean => asUpload(value) !== undefined;
const isFormValueOrUpload = (value: unknown): boolean => isFormValue(value) || isUpload(value);

/** `files[0]` and `files[]` are the items of a field named `files`. */
const ENTRY_FILES = /^files(?:\.(?!\d+$)|(?=\[(?!\d*\])))/;
const DATA_FILES = /^(?:files|data)(?:\.(?!\d+$)|(?=\[(?!\d*\])))/;

/** `rules` is the root of the validator's body. */
export function readPayload(ctx: HttpContext, layout: Layout, rules: Field, deepest: number): Payload {
  const { body } = ctx.request as ParsedRequest;
  const fields = layout.root === 'data' && isObject(body) ? own(body, 'data') : body;
  // Nearly every request is JSON, and Koa's `is` costs more than a whole validation.
  const isJson = own(ctx.request.headers, 'content-type') === 'application/json';
  if (!isJson && ctx.is('multipart'))
    return readMultipart(ctx.request as ParsedRequest, layout, fields, rules, deepest);
  if (layout.entry === 'always' && layout.root === 'body' && hidesEntry(body, rules)) return refuse('unknown', 'data');
  return isJson ? { fields } : { fields, mayBeList: ctx.is('urlencoded') ? isFormValue : undefined };
}

/** Strapi 3's `parseMultipartData` reads `data` whatever the request's type is, and controllers may call it unasked. */
function hidesEntry(body: unknown, rules: Field): boolean {
  let data = own(body, 'data');
  if (data === undefined || knowsKey(rules, 'data')) return false;
  // `JSON.parse` joins an array into text, which starts with its first item.
  while (Array.isArray(data)) [data] = data as unknown[];
  return typeof data === 'string' && /^\s*[{[]/.test(data);
}

function readMultipart(
  { body, files }: ParsedRequest,
  { root, entry, takesFile }: Layout,
  plain: unknown,
  rules: Field,
  deepest: number,
): Payload {
  const data = own(body, 'data');
  const beside = root === 'body' && isObject(body) ? Object.keys(body).filter((key) => key !== 'data') : [];
  // Sent twice, `data` is an array, which `JSON.parse` in a controller would join and read.
  const isText = typeof data === 'string' || Array.isArray(data);
  const wrapped = isText && (root === 'data' || entry === 'always' || (entry === 'alone' && beside.length === 0));
  if (wrapped && beside.length > 0) return refuse('unknown', ...beside);

  // Copied, since a form field named `__proto__` makes koa-body's object inherit keys that no rule would see.
  const sent = wrapped ? parseEntry(data) : isObject(plain) ? { ...plain } : (plain ?? {});
  if (sent === undefined) return refuse('json', 'data');

  const isPrefixed = wrapped || (entry !== 'never' && !knowsKey(rules, 'files'));
  const inputs = fileInputs(files, root === 'data' ? DATA_FILES : isPrefixed ? ENTRY_FILES : undefined);
  const payload = { fields: sent, sent, wrapped, inputs, mayBeList: wrapped ? isUpload : isFormValueOrUpload };
  if (inputs.length === 0) return payload;
  const dropped = inputs.map(({ name }) => name).filter((name) => takesFile?.(name) === false);
  if (dropped.length > 0) return refuse('unknown', ...dropped);
  if (!isPlainObject(sent)) return refuse('json', 'data');
  const outcome = placeFiles(sent, inputs, deepest);
  if ('misfit' in outcome) return refuse('unknown', outcome.misfit.name);
  const misplaced = inputs.filter(({ keys }) => wantsObject(rules, keys)).map(({ keys }) => keys.join('.'));
  return misplaced.length > 0 ? refuse('object', ...misplaced) : { ...payload, fields: outcome.placed };
}

const refuse = (validation: Unreadable['validation'], ...fields: string[]): Payload => ({
  fields: undefined,
  unreadable: fields.map((field) => ({ validation, field })),
});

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

/** Puts the output where the controller will look for the input. */
export function writePayload(
  request: ParsedRequest,
  layout: Layout,
  payload: Payload,
  output: unknown,
  deepest: number,
): void {
  let fields = output;
  if (payload.inputs && request.files) {
    const lifted = liftFiles(payload.inputs.length > 0 ? output : undefined, payload.sent, deepest);
    request.files = keptFiles(payload.inputs, lifted.paths);
    if (payload.inputs.length > 0 && !layout.plainOutput) fields = lifted.fields;
  }

  const data = isRewrapped(layout, payload) ? JSON.stringify(fields) : fields;
  if (layout.root === 'body') {
    request.body = data === fields ? fields : { ...(fields as Fields), data };
  } else if (data !== own(request.body, 'data') && !isStillMissing(payload, fields)) {
    request.body = { ...(request.body as Fields), data };
  }
}

/** A host that takes the entry as JSON text parses that text again. */
const isRewrapped = ({ plainOutput }: Layout, { wrapped }: Payload): boolean => Boolean(wrapped) && !plainOutput;

/** Left missing, `data` gets the host's own complaint rather than an empty entry. */
const isStillMissing = (payload: Payload, output: unknown): boolean =>
  (payload.fields === undefined || payload.fields === null) && Object.keys(output as Fields).length === 0;
