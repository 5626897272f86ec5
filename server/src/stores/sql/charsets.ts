/** MySQL and MariaDB fail a query that compares a column with a character which its character set lacks. */
import { select, type Knex, type Row } from './knex';
import type { MysqlConnection } from './readers/mysql';

const ALL_OF_UNICODE = /^(?:utf8mb4|utf16|utf16le|utf32|gb18030)$/;
const FIRST_PLANE = /^(?:utf8|utf8mb3|ucs2)$/;

const isSurrogate = (code: number): boolean => code >= 0xd800 && code <= 0xdfff;

/** Has the database convert every character of Unicode's first plane. It turns those that it lacks into "?". */
async function charactersOf(knex: Knex, charset: string): Promise<Set<string>> {
  const all = Array.from({ length: 0x10000 }, (_, code) => (isSurrogate(code) ? '?' : String.fromCharCode(code)));
  const hex = Buffer.from(all.join(''), 'utf16le').swap16().toString('hex');
  const sql = `select hex(convert(convert(_utf16 x'${hex}' using ${charset}) using utf16)) as kept`;
  const [row] = await select(knex, sql, []);
  const kept = Buffer.from(String(row?.kept), 'hex').swap16().toString('utf16le');
  return new Set(all.filter((one, code) => one === '?' || kept[code] !== '?'));
}

/** Learns the character sets of these columns of the catalog. */
export async function charsetsOf(knex: Knex, columns: readonly Row[]): Promise<MysqlConnection['encodes']> {
  const narrow = new Map<unknown, Set<string>>();
  for (const charset of new Set(columns.map((column) => String(column.charset ?? 'utf8mb4')))) {
    if (ALL_OF_UNICODE.test(charset) || FIRST_PLANE.test(charset)) continue;
    narrow.set(charset, await charactersOf(knex, charset));
  }
  return (charset, text) => {
    const characters = narrow.get(charset);
    if (characters) return [...text].every((one) => characters.has(one));
    return !FIRST_PLANE.test(String(charset)) || !/[\u{10000}-\u{10ffff}]/u.test(text);
  };
}
