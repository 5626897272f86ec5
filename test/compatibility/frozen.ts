import { blocksIn, readPage } from '../support/docs';
import { validatorFiles } from '../support/project';

const SECTIONS = new Map(
  readPage('test/compatibility/0.1.md')
    .split(/^## /m)
    .slice(1)
    .map((section) => [section.slice(0, section.indexOf('\n')), section]),
);

/** The code blocks that a page had. */
export const oldBlocks = (page, language) => blocksIn(SECTIONS.get(page), language);

/** The files that an example had, by their paths in it. */
export const oldExample = (name) =>
  Object.fromEntries(
    [...SECTIONS.keys()]
      .filter((path) => path.startsWith(`examples/${name}/`))
      .map((path) => [path.slice(`examples/${name}/`.length), oldBlocks(path, path.split('.').pop())[0]]),
  );

/** A project with the validators that a page showed, in the API that its dot paths name. */
export function oldPage(page) {
  const api = page === 'docs/enforce.md' ? 'account' : 'shop';
  const validators = oldBlocks(page, 'json').flatMap((json) => Object.entries(JSON.parse(json).validators ?? {}));
  return validatorFiles(
    Object.fromEntries(validators.map(([name, rules]) => [`api.${api}.config.validators.${name}`, rules])),
  );
}

/** Every project that had a validator, by the name of its page or example. */
export const OLD_PROJECTS = Object.fromEntries(
  [
    ...[...SECTIONS.keys()].filter((path) => path.endsWith('.md')).map((page) => [page, oldPage(page)]),
    ...['koa', 'strapi'].map((name) => [`examples/${name}`, oldExample(name)]),
  ].filter(([, files]) => Object.keys(files).length > 0),
);
