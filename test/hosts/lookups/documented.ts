import { blocksIn, sectionOf } from '../../support/docs';

/** The first block of code in this language under a heading of the manual, so that it is tested as written. */
export function documented(heading, language, page = 'docs/database.md') {
  const [code] = blocksIn(sectionOf(page, heading), language);
  if (!code) throw new Error(`${page} has no ${language} block under "${heading}".`);
  return code;
}
