import { support } from '../harness.mjs';

const { moduleOf } = support('strapi');

const numbers = (count) => [...Array(count).keys()];

/** 50 APIs, each with 10 routes and a validator for each. No two validators are alike. */
export function filesOf(fields) {
  const apis = numbers(50).flatMap((api) => {
    const validators = numbers(10).map((n) => [
      `v${n}`,
      { rules: { ...fields, [`note_${api}_${n}`]: `string|max:${n + 1}` } },
    ]);
    const routes = validators.map(([name]) => {
      const config = { auth: false, validate: `api.a${api}.config.validators.${name}` };
      return { method: 'POST', path: `/a${api}/${name}`, handler: `a${api}.create`, config };
    });
    return [
      [`src/api/a${api}/config/validators.json`, { validators: Object.fromEntries(validators) }],
      [`src/api/a${api}/routes/a${api}.js`, moduleOf({ routes })],
      [`src/api/a${api}/controllers/a${api}.js`, moduleOf('{ create: () => ({}) }')],
    ];
  });
  return Object.fromEntries(apis);
}
