import { isFormValue } from '../engine/part';
import { asUpload } from '../engine/upload';
import { isObject, isPlainObject, own, type Fields } from '../language/values';
import type { Root } from '../loader/route-config';
import type { HttpContext, ParsedRequest } from './context';
import { fileInputs, keptFiles, liftFiles, placeFiles, type FileInput } from './uploads';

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
}

/** A part of a request that cannot be read. */
export interface Unreadable {
  validation: 'json' | 'unknown';
  field: string;
}

export interface Payload {
  /** With each upload at its path. */
  fields: unknown;
  /** Which values may be a list of one. */
  mayBeList?(value: unknown): boolean;
  /** The fields came as the JSON in a multipart `data`. */
  wrapped?: boolean;
  inputs?: FileInput[];
  unreadable?: Unreadable[];
}

const isUpload = (value: unknown): boolean => asUpload(value) !== undefined;
const isFormValueOrUpload = (value: unknown): boolean => isFormValue(value) || isUpload(value);

const ENTRY_FILES = /^files(?:\.|(?=\[))/;
const DATA_FILES = /^(?:files|data)(?:\.|(?=\[))/;

export function readPayload(ctx: HttpContext, layout: Layout, deepest: number): Payload {
  const { body } = ctx.request as ParsedRequest;
  const fields = layout.root === 'data' && isObject(body) ? own(body, 'data') : body;
  // Nearly every request is JSON, and Koa's `is` costs more than a whole validation.
  if (own(ctx.headers, 'content-type') === 'application/json') return { fields };
  if (ctx.is('multipart')) return readMultipart(ctx.request, layout, fields, deepest);
  return { fields, mayBeList: ctx.is('urlencoded') ? isFormValue : undefined };
}

function readMultipart(
  { body, files }: ParsedRequest,
  { root, entry }: Layout,
  plain: unknown,
  deepest: number,
): Payload {
  const data = own(body, 'data');
  const beside = root === 'body' && isObject(body) ? Object.keys(body).filter((key) => key !== 'data') : [];
  // Sent twice, `data` is an array, which `JSON.parse` in a controller would join and read.
  const isText = typeof data === 'string' || Array.isArray(data);
  const wrapped = isText && (root === 'data' || entry === 'always' || (entry === 'alone' && beside.length === 0));
  if (wrapped && beside.length > 0) return refuse('unknown', ...beside);

  const fields = wrapped ? parseEntry(data) : (plain ?? {});
  if (fields === undefined) return refuse('json', 'data');

  const inputs = fileInputs(files, root === 'data' ? DATA_FILES : entry === 'never' ? undefined : ENTRY_FILES);
  const payload = { fields, wrapped, inputs, mayBeList: wrapped ? isUpload : isFormValueOrUpload };
  if (inputs.length === 0) return payload;
  if (!isPlainObject(fields)) return refuse('json', 'data');
  const outcome = placeFiles(fields, inputs, deepest);
  return 'misfit' in outcome ? refuse('unknown', outcome.misfit.name) : { ...payload, fields: outcome.placed };
}

const refuse = (validation: Unreadable['validation'], ...fields: string[]): Payload => ({
  fields: undefined,
  unreadable: fields.map((field) => ({ validation, field })),
});

function parseEntry(data: unknown): unknown {
  try {
    return typeof data === 'string' ? (JSON.parse(data) ?? undefined) : undefined;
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
    const lifted = liftFiles(payload.inputs.length > 0 ? output : undefined, deepest);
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
