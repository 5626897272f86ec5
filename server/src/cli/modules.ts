/** Running the project's own code. */
import { createRequire } from 'module';
import { join } from 'path';
import { pathToFileURL } from 'url';
import { own } from '../language/values';

export const requireFrom = (root: string): NodeJS.Require => createRequire(join(root, 'package.json'));

/** For Strapi's own dependencies, which the app may be unable to reach. */
export const requireFromStrapi = (root: string, strapi: string): NodeJS.Require =>
  createRequire(requireFrom(root).resolve(`${strapi}/package.json`));

/** Standard output is for the result alone, so what the project's code prints meanwhile goes to standard error. */
export async function printingAside<T>(action: () => Promise<T>): Promise<T> {
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await action();
  } finally {
    process.stdout.write = write;
  }
}

/** The exports of a CommonJS, ES or TypeScript module. Types are dropped, not checked. */
export async function loadModule(file: string): Promise<unknown> {
  if (/\.[cm]?ts$/.test(file)) {
    const { createJiti } = await import('jiti');
    return createJiti(file, { fsCache: false, interopDefault: false, tsconfigPaths: true }).import(file);
  }
  try {
    return require(file) as unknown;
  } catch (error) {
    if (!/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test(String(own(error, 'code')))) throw error;
    return (await import(pathToFileURL(file).href)) as unknown;
  }
}
