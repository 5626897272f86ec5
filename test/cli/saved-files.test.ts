/** Validator files and bodies as editors and Windows save them. */
import { main } from '../../server/src/cli/main';
import { project } from '../support/project';
import { ref } from '../support/verdicts';

const CLEAN = {
  'api/x/config/validators.json': JSON.stringify(
    { validators: { v: { rules: { região: 'required|in:São Paulo' } } } },
    null,
    2,
  ),
  'body.json': JSON.stringify({ região: 'São Paulo' }, null, 2),
};

const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.each(Object.keys(CLEAN))('%s', (file) => {
  const run = (save) => main(['run', ref('v'), 'body.json'], project({ ...CLEAN, [file]: save(CLEAN[file]) }));

  test.each([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['CRLF', (text) => text.replace(/\n/g, '\r\n')],
    ['UTF-16', (text) => utf16(`\ufeff${text}`)],
    ['big-endian UTF-16', (text) => utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 without a mark', utf16],
    ['escaped accents', (text) => text.replace(/ã/g, '\\u00e3')],
  ])('with %s reads like a clean one', async (_, save) => {
    expect(await run(save)).toEqual({ code: 0, stdout: `${CLEAN['body.json']}\n`, stderr: 'Valid.\n' });
  });

  test.each([
    ['empty', () => '', 'The file is empty.'],
    ['only a byte-order mark', () => '\ufeff', 'The file is empty.'],
    ['cut short', (text) => text.slice(0, -6), 'the file ends too early'],
    [
      'cut short within a character',
      (text) => Buffer.from(text).subarray(0, Buffer.from(text).indexOf('ã') + 1),
      'cut short',
    ],
    ['cut short in UTF-16', (text) => utf16(text).subarray(0, 21), 'cut short'],
    ['in a Markdown fence', (text) => `\`\`\`json\n${text}\n\`\`\``, 'unexpected "```json"'],
    ['indented with no-break spaces', (text) => text.replace(' ', '\u00a0'), 'U\\+00A0'],
    ['Latin-1', (text) => Buffer.from(text, 'latin1'), 'looks like Latin-1'],
  ])('that is %s is named with the cause', async (_, save, cause) => {
    const { code, stdout, stderr } = await run(save);
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr.split('\n')).toEqual([expect.stringMatching(`^${file}:.*${cause}`), '1 mistake.', '']);
  });
});
