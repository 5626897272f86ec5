/** Which version of an entry has a problem, and how the entry counts. The command and the admin page both go by this. */

export interface Problems<Problem> {
  errors: Problem[];
  warnings: Problem[];
}

export type EntryVersion = 'draft' | 'live' | 'both';

export type Versioned<Problem> = Problem & { version: EntryVersion };

type Worded = Record<'field' | 'validation' | 'message', string>;

const keyOf = ({ field, validation, message }: Worded): string => JSON.stringify([field, validation, message]);

/** The problems of a draft and of its published version, each once. */
export function byVersion<Problem extends Worded>(
  draft: Problems<Problem> | undefined,
  live: Problems<Problem> | undefined,
): Problems<Versioned<Problem>> {
  function joined(inDraft: readonly Problem[] = [], inLive: readonly Problem[] = []): Versioned<Problem>[] {
    const [drafts, lives] = [new Set(inDraft.map(keyOf)), new Set(inLive.map(keyOf))];
    return [
      ...inDraft.map((one): Versioned<Problem> => ({ ...one, version: lives.has(keyOf(one)) ? 'both' : 'draft' })),
      ...inLive
        .filter((one) => !drafts.has(keyOf(one)))
        .map((one): Versioned<Problem> => ({ ...one, version: 'live' })),
    ];
  }
  return { errors: joined(draft?.errors, live?.errors), warnings: joined(draft?.warnings, live?.warnings) };
}

/** `live`: its published version has errors. `error`: only its draft has. `warning`: it has warnings only. */
export type Severity = 'live' | 'error' | 'warning';

export function severityOf({ errors }: Problems<{ version: EntryVersion }>): Severity {
  if (errors.length === 0) return 'warning';
  return errors.some(({ version }) => version !== 'draft') ? 'live' : 'error';
}
