import { readFileSync } from 'fs';
import { visit } from 'jsonc-parser';
import type { Problem } from '../language/config-error';

/** Why Strapi, which gives the file to `JSON.parse` as UTF-8, would refuse one that we can read. */
export function strictJsonFlaw(file: string): Problem | undefined {
  // Strapi drops a byte-order mark too.
  const text = readFileSync(file, 'utf8').replace(/^\ufeff/, '');
  const flaw = (what: string, line = 0, column = 0): Problem => ({
    file,
    line: line + 1,
    column: column + 1,
    message: `Strapi parses this file too, and will not start with ${what}.`,
    code: 'strict-json',
  });
  if (text.includes('\0')) return flaw('UTF-16. Save it as UTF-8');

  let found: Problem | undefined;
  let comma: [number, number] = [0, 0];
  visit(text, {
    onSeparator: (_char, _offset, _length, line, column) => (comma = [line, column]),
    onComment: (_offset, _length, line, column) => (found ??= flaw('a comment in it', line, column)),
    onError: () => (found ??= flaw('a trailing comma in it', ...comma)),
  });
  return found;
}
