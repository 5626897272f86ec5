import { loadValidators } from '../../server/src';
import { project } from '../support/project';
import { problemsOf, ref } from '../support/verdicts';

const text = '{\n  "validators": {\n    "v": { "message": "Não é válido", "rules": { "a": "required" } }\n  }\n}\n';
const load = (content) => loadValidators(project({ 'api/x/config/validators.json': content }));

test.each([
  ['a byte-order mark', `\ufeff${text}`],
  ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
  ['CRLF', text.replace(/\n/g, '\r\n')],
  ['comments and trailing commas', `// note\n${text.replace('"required"', '/* why */ "required",')}`],
])('a file with %s reads like a clean one', (_, content) => {
  expect(load(content).get(ref('v')).validateSync({}).message).toBe('Não é válido');
});

test.each([
  ['in Latin-1', Buffer.from(text, 'latin1'), /Latin-1/],
  ['in UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), /UTF-32/],
  ['empty', '', /empty/],
  ['cut short', text.slice(0, 40), /cut short/],
  ['without a comma', text.replace('", "rules', '" "rules'), /comma expected/],
  ['nested without end', '['.repeat(100_000), /nested too deeply/],
  ['without validators', '{}', /Expected \{ "validators"/],
])('a file %s is refused with its name and the cause', (_, content, cause) => {
  expect(problemsOf(() => load(content))).toEqual([
    expect.objectContaining({
      file: expect.stringMatching(/validators\.json$/),
      message: expect.stringMatching(cause),
    }),
  ]);
});
