/** What an administrator is told of the entries that an audit has found. */
import type { FaultyEntry } from '../../content/audit';
import { byVersion, severityOf, type Problems, type Versioned } from '../../content/audit/versions';
import type { Finding } from '../../engine/finding';
import { snakeCase } from '../../language/names';
import type { Problem } from '../editors/contract';
import type { Reader } from '../editors/reader';
import type { AuditedEntry, AuditedProblem } from './audit-contract';

const shown = ({ field, validation, place, message, version }: Versioned<Problem>): AuditedProblem => ({
  field,
  rule: snakeCase(validation),
  message: place ? `${place}: ${message}` : message,
  version,
});

/** A role's conditions are held against each version by itself. An entry of which nothing may be told is left out. */
export async function auditedEntries(reader: Reader, entries: readonly FaultyEntry[]): Promise<AuditedEntry[]> {
  if (entries.length === 0) return [];
  const ids = entries.flatMap(({ id, liveId = id }) => [id, liveId]);
  const rows = new Map((await reader.entries({ id: { $in: ids } })).map((one) => [one.row.id, one]));

  async function tell(id: number | undefined, found?: Problems<Finding>): Promise<Problems<Problem> | undefined> {
    const row = rows.get(id);
    return row && found && { errors: await row.tell(found.errors), warnings: await row.tell(found.warnings) };
  }

  const told: AuditedEntry[] = [];
  for (const { id, liveId, documentId = '', locale, edited, live } of entries) {
    const title = rows.get(id)?.title;
    const problems = byVersion(liveId === id ? undefined : await tell(id, edited), await tell(liveId, live));
    const [errors, warnings] = [problems.errors.map(shown), problems.warnings.map(shown)];
    if (title === undefined || errors.length + warnings.length === 0) continue;
    const status = liveId === undefined ? 'draft' : 'published';
    told.push({ documentId, locale, status, title, severity: severityOf(problems), errors, warnings });
  }
  return told;
}
