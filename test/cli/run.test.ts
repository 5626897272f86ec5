import { main } from '../../server/src/cli/main';
import { project } from '../support/project';
import { filesOf, ref } from '../support/verdicts';

const VALIDATORS = {
  place: { rules: { photo: 'file:image' } },
  signup: { rules: { email: 'required|trim|email|unexists:email,user', place: ref('place') } },
  list: { query: { page: 'required|integer' }, headers: { 'x-key': 'required' }, rules: { '_ctx.user': 'required' } },
};

const run = (name, files, ...args) =>
  main(['run', ref(name), 'body.json', ...args], project({ ...filesOf(VALIDATORS), ...files }));

test('a valid body gives the output, and the rules left out are named', async () => {
  expect(await run('signup', { 'body.json': { email: ' a@b.co ' } })).toEqual({
    code: 0,
    stdout: '{\n  "email": "a@b.co"\n}\n',
    stderr: `Valid.\nLeft out for want of a database:\n  email: unexists:email,user\n  photo in ${ref('place')}: file:image\n`,
  });
});

test('an invalid body gives its errors', async () => {
  const files = { 'body.json': { place: 1 } };
  const { code, stdout, stderr } = await run('signup', files);
  expect([code, stderr.split('\n')[0]]).toEqual([1, 'Invalid: 2 errors.']);
  expect(stdout).toMatch(/^email: .+ \(required\)\nplace: .+ \(object\)\n$/);
  expect(JSON.parse((await run('signup', files, '--json')).stdout)).toMatchObject({
    valid: false,
    errors: [{ field: 'email', validation: 'required' }, { field: 'place' }],
    leftOut: [{ validator: ref('signup'), field: 'email', rule: 'unexists:email,user' }, { rule: 'file:image' }],
  });
});

test.each([
  ['--partial', {}, 0],
  ['--partial', { email: '' }, 1],
  ['--ignore-required', { email: '' }, 0],
])('%s on %j exits with %d', async (flag, body, code) => {
  expect((await run('signup', { 'body.json': body }, flag)).code).toBe(code);
});

test('--context gives the rest of the request', async () => {
  const withContext = (context) => run('list', { 'body.json': {}, 'c.json': context }, '--context', 'c.json');
  expect((await withContext({ user: { id: 1 }, query: { page: '2' }, headers: { 'X-Key': 'k' } })).code).toBe(0);
  expect((await withContext({})).stdout).toMatch(/^_ctx\.user: .*\nquery page: .*\nheaders x-key: /);
  expect((await withContext({ qeury: {} })).stderr).toContain('c.json:2:3: Unknown key "qeury". Did you mean "query"?');
});

test.each([[[]], [['--json']]])('with %j, no key or value can steer the terminal', async (flags) => {
  const text = '\u001b[2J\u009b31m\u007f\u202e\r\nforged';
  const files = { ...filesOf({ strict: { unknown: 'reject', rules: { a: [] } } }) };
  for (const body of [{ [text]: 1 }, { a: text }]) {
    const { stdout } = await run('strict', { ...files, 'body.json': body }, ...flags);
    expect(stdout).toContain('\\u001b[2J\\u009b31m\\u007f\\u202e');
    expect(stdout).not.toMatch(/^forged|[^\n -~]/m);
    if (flags.length > 0) expect(JSON.stringify(JSON.parse(stdout))).toContain(JSON.stringify(text).slice(1, -1));
  }
});
