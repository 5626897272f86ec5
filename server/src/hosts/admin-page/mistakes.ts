import { relative, sep } from 'path';
import type { HttpContext } from '../../http/context';
import { formatProblem } from '../../language/config-error';
import type { EditorSetup } from '../editors/contract';
import type { Host } from '../strapi/host';
import { mayOpenPage } from './permissions';

/** What `strapi develop` has survived, without the server's own folders. */
export function mistakesFor({ strapi, closures }: Host, ctx: HttpContext): EditorSetup['develop'] {
  if (!closures) return undefined;
  const { root } = strapi.dirs.app;
  const lines = closures.mistakes.map(({ file, ...rest }) =>
    formatProblem({ ...rest, file: file?.startsWith(root) ? relative(root, file).split(sep).join('/') : file }),
  );
  return {
    count: lines.length,
    details: mayOpenPage(ctx) ? { lines, refused: closures.describe() } : undefined,
    closed: Object.keys(strapi.contentTypes).filter((uid) => closures.isClosed(uid)),
  };
}
