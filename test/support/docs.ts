import { readFileSync } from 'fs';
import { join } from 'path';

export const readPage = (page) => readFileSync(join(__dirname, '../..', page), 'utf8');

/** What a page has under one heading, with its subsections. */
export function sectionOf(page, heading) {
  const [, , section] =
    new RegExp(`^(#+) ${heading}\\n([^]*?)(?=^(?!\\1#)#+ |$(?![^]))`, 'm').exec(readPage(page)) ?? [];
  if (!section) throw new Error(`${page} has no section "${heading}".`);
  return section;
}

/** The code blocks of some Markdown that are in one language. */
export const blocksIn = (markdown, language) =>
  [...markdown.matchAll(/^```(\w+)\n(.*?)^```$/gms)].filter((block) => block[1] === language).map((block) => block[2]);

export const blocksOf = (page, language) => blocksIn(readPage(page), language);

/** The validators of every `validators.json` that a page shows. */
export const validatorsOf = (page) =>
  Object.assign({}, ...blocksOf(page, 'json').map((json) => JSON.parse(json).validators));

/** Runs a page's JavaScript as a module, with the package taken from its sources. */
export function runExample(code) {
  const module = { exports: {} };
  const load = (name) => require(name.replace('strapi-plugin-request-validator', '../../server/src'));
  new Function('require', 'module', code)(load, module);
  return module.exports;
}
