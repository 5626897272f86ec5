import { main } from '../../server/src/cli/main';
import { project } from '../support/project';
import { filesOf, ref } from '../support/verdicts';
import { createAjv, judgeOpenApi } from './support';

let root, document;

beforeAll(async () => {
  root = project({
    'package.json': { name: 'shop', version: '1.2.3' },
    ...filesOf({
      'endereço novo': { description: 'A place.', rules: { cep: 'required|cep', parent: ref('endereço novo') } },
      order: {
        rules: { to: `${ref('endereço novo')}|required`, note: 'string|max:9|required_if:gift', 'pair.0': 'integer' },
        query: { page: 'integer|default:1', 'filter.tag': 'string' },
        params: { id: 'uuid' },
        headers: { 'X-Key': 'required' },
      },
    }),
  });
  document = JSON.parse((await main(['schema', '--openapi'], root)).stdout);
});

test('an OpenAPI validator accepts the components, and would refuse a broken reference', () => {
  expect(document).toMatchObject({ openapi: '3.1.0', info: { title: 'shop', version: '1.2.3' } });
  expect(judgeOpenApi(document)).toEqual({ valid: true });
  const broken = JSON.parse(JSON.stringify(document).replace('#/components/schemas/', '#/components/lost/'));
  expect(judgeOpenApi(broken).valid).toBe(false);
}, 60_000);

test('each schema is a working one, with references kept', () => {
  const { schemas } = document.components;
  expect(schemas[ref('order')].properties.to).toEqual({ $ref: `#/components/schemas/${ref('endereco_novo')}` });
  expect(schemas[ref('endereco_novo')].description).toBe('A place.');

  const ajv = createAjv().addVocabulary(['openapi', 'info', 'components']).addSchema(document, 'api');
  const accepts = ajv.getSchema(`api#/components/schemas/${ref('order')}`);
  expect([accepts({ to: { cep: '01310100' } }), accepts({ to: { cep: '01310100', parent: {} } })]).toEqual([
    true,
    false,
  ]);
});

test('query, params and headers are parameters', () => {
  expect(Object.values(document.components.parameters)).toMatchObject([
    { name: 'page', in: 'query', required: false, schema: { default: 1 } },
    { name: 'filter', in: 'query', style: 'deepObject' },
    { name: 'id', in: 'path', required: true },
    { name: 'x-key', in: 'header', required: true },
  ]);
});

test('without --openapi they are the $defs of one JSON Schema', async () => {
  const ajv = createAjv().addSchema(JSON.parse((await main(['schema'], root)).stdout), 'all');
  const accepts = ajv.getSchema(`all#/$defs/${ref('order')}`);
  expect([accepts({ to: { cep: '01310100' } }), accepts({ to: {} })]).toEqual([true, false]);
  expect(ajv.getSchema(`all#/$defs/${ref('order')}.query`)({ page: 1.5 })).toBe(false);
});

test('a dot path gives that validator and what it refers to', async () => {
  const print = async (...args) => JSON.parse((await main(['schema', ref('endereço novo'), ...args], root)).stdout);
  expect((await print()).required).toEqual(['cep']);
  expect(Object.keys((await print('--openapi')).components.schemas)).toEqual([ref('endereco_novo')]);
});
