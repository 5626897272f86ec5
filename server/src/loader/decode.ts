import { TextDecoder } from 'util';
import { Mistake } from '../language/problems';

const ADVICE = 'Save it as UTF-8.';

function encodingOf(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  if (/^(?:fffe0000|0000feff|..000000|000000..)$/.test(start)) throw new Mistake(`The file is in UTF-32. ${ADVICE}`);
  // JSON starts with an ASCII character, so even without a mark its first two bytes tell.
  if (/^(?:fffe|..00)/.test(start)) return 'utf-16le';
  if (/^(?:feff|00..)/.test(start)) return 'utf-16be';
  return 'utf-8';
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. Throws a `Mistake` rather than guess a code page. */
export function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw new Mistake(`The file starts as UTF-16, but is cut short or damaged. ${ADVICE}`);
    const [readable = '', ...rest] = bytes.toString().split('\ufffd');
    if (rest.length === 1 && rest[0] === '') throw new Mistake('The file ends within a character. Is it cut short?');
    const line = readable.split(/\r\n|\r|\n/).length;
    throw new Mistake(
      `The encoding is not UTF-8 or UTF-16: line ${line} looks like Latin-1 or another code page. ${ADVICE}`,
    );
  }
}
