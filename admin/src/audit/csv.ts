import { addressOfRow } from './address.js';
import { LEVELS, STATUSES, VERSIONS, type Row } from './filters.js';

/** Without it Excel does not read the file as UTF-8. */
const BYTE_ORDER_MARK = '\uFEFF';

const HEADINGS = 'Level,Version,Content type,Title,documentId,Locale,Status,Field,Rule,Message,Link'.split(',');

/**
 * A spreadsheet runs a cell that starts with one of these signs as a formula, in quotes too. One that is set to split at
 * semicolons or tabs, as Excel is in much of Europe, overlooks our quotes and starts a cell at those and at line breaks.
 */
const FORMULA = /(^|[;\t\r\n])((?:(?![\t\r\n])[\s"\p{Cc}\p{Cf}])*[=+\-@＝＋－＠])/gu;

const cellOf = (text: string): string =>
  `"${text
    .replace(FORMULA, "$1'$2")
    .replace(/^(?=[\t\r])/, "'")
    .replace(/"/g, '""')}"`;

/** A record for each problem. `panel` is the admin panel's full address. */
export function csvOf(rows: readonly Row[], panel: string): string {
  const records = rows.flatMap((row) => {
    const { title, documentId, locale, status } = row.item;
    const entry = [row.type.name, title, documentId, locale ?? '', STATUSES[status]];
    return row.lines.map(({ level, version, field, rule, message }) => [
      ...[LEVELS[level], VERSIONS[version], ...entry],
      ...[field, rule, message, panel + addressOfRow(row)],
    ]);
  });
  return BYTE_ORDER_MARK + [HEADINGS, ...records].map((record) => `${record.map(cellOf).join(',')}\r\n`).join('');
}

export function download(name: string, csv: string): void {
  const href = URL.createObjectURL(new Blob([csv], { type: 'text/csv;charset=utf-8' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // Safari reads it only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
