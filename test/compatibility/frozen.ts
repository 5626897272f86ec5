import { blocksIn, readPage } from '../support/docs';
import { validatorFiles } from '../support/project';

/** Reads what the docs and the examples of an earlier version showed, from `shown.md` in the folder of that version. */
export function frozen(version) {
  const sections = new Map(
    readPage(`test/compatibility/${version}/shown.md`)
      .split(/^## /m)
      .slice(1)
      .map((section) => [section.slice(0, section.indexOf('\n')), section]),
  );

  /** The code blocks that a page had. */
  const oldBlocks = (page, language) => blocksIn(sections.get(page), language);

  /** The files that an example had, by their paths in it. */
  const oldExample = (name) =>
    Object.fromEntries(
      [...sections.keys()]
        .filter((path) => path.startsWith(`examples/${name}/`))
        .map((path) => [path.slice(`examples/${name}/`.length), oldBlocks(path, path.split('.').pop())[0]]),
    );

  /** A project with the validators that a page showed, in the API that its dot paths name. */
  function oldPage(page) {
    const api = { 'docs/enforce.md': 'account', 'docs/components.md': 'page' }[page] ?? 'shop';
    const validators = oldBlocks(page, 'json').flatMap((json) => Object.entries(JSON.parse(json).validators ?? {}));
    return validatorFiles(
      Object.fromEntries(validators.map(([name, rules]) => [`api.${api}.config.validators.${name}`, rules])),
    );
  }

  /** Every project that had a validator, by the name of its page or example. */
  const OLD_PROJECTS = Object.fromEntries(
    [
      ...[...sections.keys()].filter((path) => path.endsWith('.md')).map((page) => [page, oldPage(page)]),
      ...['koa', 'strapi'].map((name) => [`examples/${name}`, oldExample(name)]),
    ].filter(([, files]) => Object.keys(files).length > 0),
  );

  return { oldBlocks, oldExample, oldPage, OLD_PROJECTS };
}
