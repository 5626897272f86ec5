/** What an audit has found so far. It is plain data, since it is kept as JSON while the page reloads. */
import type { AuditedEntry, AuditedType, Severity } from '../contract.js';

export interface TypeProgress extends AuditedType {
  checked: number;
  /** Where its next slice starts. Absent once all of it is checked. */
  after?: number;
  failure?: string;
}

export interface Item extends AuditedEntry {
  uid: string;
  /** It goes by the worst that it has been, so that it keeps its place while it is being fixed. */
  rank: Severity;
  /** The latest check of this entry alone. Once it is `fixed` or `gone`, its problems are those that it had. */
  recheck?: { at: number; outcome: 'faulty' | 'fixed' | 'gone' };
}

export interface Results {
  /** As by `Date.now()`. */
  startedAt: number;
  /** Absent until the server has listed them. */
  types?: TypeProgress[];
  /** Why it could not list them. */
  failure?: string;
  items: Item[];
}

export const SEVERITIES: readonly Severity[] = ['live', 'error', 'warning'];

export const keyOf = ({ uid, documentId, locale }: Item): string => `${uid} ${documentId} ${locale}`;

export const isFaulty = ({ recheck }: Item): boolean => !recheck || recheck.outcome === 'faulty';

export const isUnfinished = ({ after }: TypeProgress): boolean => after !== undefined;

export function countsOf(items: readonly Item[]): Record<'errors' | 'live' | 'warningsOnly', number> {
  const counts = { live: 0, error: 0, warning: 0 };
  for (const item of items) if (isFaulty(item)) counts[item.severity]++;
  return { errors: counts.live + counts.error, live: counts.live, warningsOnly: counts.warning };
}

export const figure = (amount: number): string => amount.toLocaleString('en');

export const entries = (amount: number): string => `${figure(amount)} ${amount === 1 ? 'entry' : 'entries'}`;
