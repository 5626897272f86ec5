/** How a rule names a model where there are no plugins, so that a file that was written for Strapi works unchanged. */

/** The name itself, or else the first that differs from it in case alone. Of a uid, the last part counts. */
export function findName(given: string, names: readonly string[]): string | undefined {
  const wanted = given.replace(/^\w+::.*\./, '');
  return names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** Whether the rule names the users of users-permissions, whose e-mails ignore case on every host. */
export const isStrapiUser = (given: string, plugin?: string): boolean =>
  /^users-permissions\.user$/i.test(plugin ? `${plugin}.${given}` : given.replace(/^\w+::/, ''));
