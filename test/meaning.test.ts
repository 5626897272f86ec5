import { koaBody } from 'koa-body';
import { main } from '../server/src/cli/main';
import { createValidate } from '../server/src/koa';
import meaning from './cases/meaning.json';
import text from './cases/text.json';
import { startRoute } from './hosts/koa/support';
import { multipart } from './hosts/suite/forms';
import { project } from './support/project';
import { sample } from './support/uploads';
import { brief, filesOf, loadCase, ref, warningsOf } from './support/verdicts';

const cases = [...meaning.cases, ...text.cases];
const warned = cases.filter((one) => one.expect === 'warning');

test.each(cases.filter(({ body }) => body))('$id', (one) => {
  let registry;
  expect(warningsOf(() => (registry = loadCase(one)))).toEqual([]);
  const { errors, value } = registry.get(ref('case')).validateSync(one.body);
  expect(brief(errors)).toEqual(one.expect);
  if (one.value) expect(value).toEqual(one.value);
});

test.each(warned)('$id loads, and check warns of it', async (one) => {
  expect(warningsOf(() => loadCase(one))).toHaveLength(1);
  const { code, stdout } = await main(['check', '--json'], project(filesOf({ v: one.validator })));
  const place = { file: 'api/x/config/validators.json', line: expect.any(Number), column: expect.any(Number) };
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { problems: [], warnings: [place] }]);
});

test.each(cases.filter(({ upload }) => upload))('$id', async ({ validator, upload, expect: expected }) => {
  const { send } = await startRoute([
    koaBody({ multipart: true, formidable: { uploadDir: project({}) } }),
    createValidate()(validator),
  ]);
  const file = { filename: upload, type: 'application/octet-stream', content: sample(upload) };
  const { status, body } = await send(multipart([['f', file]]));
  expect([status, brief(body.data)]).toEqual([expected.length > 0 ? 400 : 200, expected]);
});

test('no case is left out', () => {
  expect(cases.filter((one) => !one.body && !one.upload)).toEqual(warned);
});
