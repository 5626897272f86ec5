/** Makes the list on screen, and the export, of an audit's results. */
import type { AuditedProblem, AuditedType } from '../contract.js';
import { isFaulty, SEVERITIES, type Item, type Results } from './results.js';

/** An empty one lets all through. */
export type Filters = Record<'level' | 'version' | 'type' | 'locale' | 'rule' | 'search', string>;

export const NO_FILTERS: Filters = { level: '', version: '', type: '', locale: '', rule: '', search: '' };

export const LEVELS = { error: 'Error', warning: 'Warning' };
export const VERSIONS = { draft: 'Draft', live: 'Live', both: 'Draft and live' };
export const STATUSES = { draft: 'Draft', published: 'Published' };
export const OUTCOMES = { fixed: 'Fixed', gone: 'Deleted, or no longer yours to read' };

/** The `locale` filter's value for the entries of types that are not localized. No locale has a space in its code. */
export const NO_LOCALE = 'Not localized';

export interface Line extends AuditedProblem {
  level: keyof typeof LEVELS;
}

/** An entry, with those of its problems that pass the filters. */
export interface Row {
  item: Item;
  type: AuditedType;
  lines: Line[];
}

/** Every entry with all its problems: first those that are live with errors, then those with errors, then the rest. */
export function rowsOf({ types = [], items }: Results): Row[] {
  const byUid = new Map(types.map((type) => [type.uid, type]));
  const rows = items.map((item) => ({
    item,
    type: byUid.get(item.uid) as AuditedType,
    lines: [
      ...item.errors.map((one): Line => ({ ...one, level: 'error' })),
      ...item.warnings.map((one): Line => ({ ...one, level: 'warning' })),
    ],
  }));
  return SEVERITIES.flatMap((rank) => rows.filter(({ item }) => item.rank === rank));
}

/** Whoever opens such an entry sees its draft, and would find nothing wrong. */
export function adviceFor({ item: { errors }, type }: Row): string | undefined {
  const isMended = type.hasDrafts && errors.length > 0 && errors.every(({ version }) => version === 'live');
  return isMended ? 'The draft has no errors. Publish it to replace the live version.' : undefined;
}

const folded = (text: string): string => text.normalize().toLowerCase();

function textOf(row: Row): string {
  const { title, documentId, locale, status, recheck } = row.item;
  const termsOf = (line: Line): string[] => [
    LEVELS[line.level],
    VERSIONS[line.version],
    line.field,
    line.rule,
    line.message,
  ];
  const problems =
    recheck && recheck.outcome !== 'faulty'
      ? [OUTCOMES[recheck.outcome]]
      : [...row.lines.flatMap(termsOf), adviceFor(row)];
  return folded([title, row.type.name, documentId, locale, STATUSES[status], ...problems].join(' '));
}

export function filtered(rows: readonly Row[], { level, version, type, locale, rule, search }: Filters): Row[] {
  const allows = (filter: string, value: string): boolean => filter === '' || filter === value;
  const passes = (line: Line): boolean =>
    allows(level, line.level) && allows(rule, line.rule) && (allows(version, line.version) || line.version === 'both');
  const words = folded(search).split(/\s+/).filter(Boolean);
  const hasWords = (text: string): boolean => words.every((word) => text.includes(word));
  return rows
    .filter(({ item }) => allows(type, item.uid) && allows(locale, item.locale ?? NO_LOCALE))
    .map((row) => ({ ...row, lines: row.lines.filter(passes) }))
    .filter((row) => row.lines.length > 0 && (words.length === 0 || hasWords(textOf(row))));
}

/** Without the entries that have been fixed or deleted since. */
export const outstanding = (rows: readonly Row[]): Row[] => rows.filter(({ item }) => isFaulty(item));
