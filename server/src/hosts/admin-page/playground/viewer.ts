import { writerLocale } from '../../../content/writer';
import type { HttpContext } from '../../../http/context';
import type { Host } from '../../strapi/host';
import { mayLookUp } from '../permissions';

/** The administrator who has the page open. */
export interface Viewer {
  ctx: HttpContext;
  /** The language of their interface. */
  locale: string;
  mayLookUp: boolean;
}

export const viewerOf = ({ workspace }: Host, ctx: HttpContext): Viewer => ({
  ctx,
  locale: writerLocale(ctx, workspace.setup.messages),
  mayLookUp: mayLookUp(ctx),
});
