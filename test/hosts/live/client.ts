import { buildSync } from 'esbuild';

/** The published client. It is an ES module, which Jest cannot load as it is. */
function load() {
  const stdin = { contents: "export * from 'laravel-precognition'", resolveDir: __dirname };
  const [{ text }] = buildSync({ stdin, bundle: true, format: 'cjs', platform: 'node', write: false }).outputFiles;
  const module = { exports: {} };
  new Function('module', text)(module);
  return module.exports;
}

export const { client, createValidator } = load();

/** A form that posts `data`. `ask(...names)` gives its errors once the server has answered about these fields. */
export function formOf(url, data, config = {}) {
  const form = createValidator((http) => http.post(url, data, config), {});
  form.setTimeout(0).validateFiles();
  const ask = (...only) => new Promise((resolve) => form.validate({ only, onFinish: () => resolve(form.errors()) }));
  return { form, ask };
}

/** One live request, as its status and body. The client throws unless the answer speaks the protocol. */
export async function askOnce(url, data, config = {}, method = 'post') {
  const { status, data: body } = await client[method](url, data, { fingerprint: null, ...config }).catch(
    (error) => error.response ?? Promise.reject(error),
  );
  return status === 422 ? body.errors : status;
}
