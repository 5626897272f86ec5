import { readPage } from '../../support/docs';

const PAGE = readPage('docs/database.md');

/** The first block of code in this language after a heading of docs/database.md, so that it is tested as written. */
export function documented(heading, language) {
  const code = new RegExp(`^#+ ${heading}\\n[^]*?^\`\`\`${language}\\n([^]*?)^\`\`\``, 'm').exec(PAGE)?.[1];
  if (!code) throw new Error(`docs/database.md has no ${language} block under "${heading}".`);
  return code;
}
