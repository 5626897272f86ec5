import { own, type Fields } from '../language/values';
import type { ParsedRequest } from './context';
import { filesOf, isFromMulter } from './file-inputs';
import { EARLIER, holderOf, type Layout, type Payload, type Revisited } from './payload';
import { keptFiles, liftFiles } from './uploads';

/** Puts the output where the controller will look for the input. */
export function writePayload(
  request: ParsedRequest & Revisited,
  layout: Layout,
  payload: Payload,
  output: unknown,
  deepest: number,
): void {
  if (payload.untouched) return;
  request[EARLIER] = payload;

  let fields = output;
  if (payload.inputs) {
    const lifted = liftFiles(payload.inputs.length > 0 ? output : undefined, payload.sent, deepest);
    if (request.files && isByName(request)) request.files = keptFiles(payload.inputs, lifted.paths);
    if (payload.inputs.length > 0 && !layout.plainOutput) fields = lifted.fields;
  }

  const data = isRewrapped(layout, payload) ? JSON.stringify(fields) : fields;
  const holder = holderOf(layout);
  if (holder === undefined) {
    request.body = data === fields ? fields : { ...(fields as Fields), data };
  } else if (data !== own(request.body, holder) && !isStillMissing(payload, fields)) {
    request.body = { ...(payload.form ?? (request.body as Fields)), [holder]: data };
  }
}

/** Formidable's layout, which follows the output. Multer's stay as it made them. */
const isByName = (request: ParsedRequest): boolean =>
  !Array.isArray(request.files) && !filesOf(request).some(isFromMulter);

/** A host that takes the entry as JSON text parses that text again. */
const isRewrapped = ({ plainOutput }: Layout, { wrapped }: Payload): boolean => Boolean(wrapped) && !plainOutput;

/** Left missing, `data` gets the host's own complaint rather than an empty entry. */
const isStillMissing = (payload: Payload, output: unknown): boolean =>
  (payload.fields === undefined || payload.fields === null) && Object.keys(output as Fields).length === 0;
