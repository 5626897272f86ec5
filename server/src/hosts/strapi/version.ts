import type { StrapiBehavior } from '../../content/app';
import type { Need } from '../../content/read/route-needs';
import type { Schema } from '../../content/schema';
import type { EntryModel } from '../../content/setup/entry-model';
import type { Write } from '../../content/write';
import type { Transformed } from '../../http/route';
import type { Fields } from '../../language/values';
import type { Checkpoint } from './checkpoint';
import type { EntryWrite } from './entry-write';
import type { Gates } from './gate';
import type { InLinkTurn } from './protections';
import type { KnownRoute } from './route-table';
import type { Strapi, StrapiModule } from './types';

/** A request to a content type's route, after its transforms. */
interface EntryRequest {
  action: EntryWrite['action'];
  data: Fields;
  query: unknown;
  params: unknown;
  /** How much of the stored entry has to be read. */
  need: Need;
}

/** What differs between Strapi 4 and 5. */
export interface Version {
  major: 4 | 5;
  hasAdminPage: boolean;
  /** Where `strapi.config` keeps the plugin's settings. */
  settingsKey: string;
  behavior(strapi: Strapi): StrapiBehavior;
  /** Called in `register()`. `gates` is filled later. */
  register?(strapi: Strapi, gates: Gates): void;
  /** Puts the gates in front of Strapi's writes. */
  guardWrites(strapi: Strapi, checkpoint: Checkpoint): void;
  inLinkTurn: InLinkTurn;
  /** The row that Strapi's own `create` or `update` writes for a request. */
  routeWrite(model: EntryModel, request: EntryRequest): Promise<Write>;
  /** The rows that the Content Manager's bulk publish writes for the body of a request. */
  bulkWrites(model: EntryModel, body: Fields): Promise<Write[]>;
  /** Where Strapi's own `create` and `update` drop some of the data rather than refuse it: gives what they keep. */
  admits?(strapi: Strapi, schema: Schema, ctx: object): (data: Fields) => Promise<Fields>;
  apis(strapi: Strapi): Record<string, StrapiModule>;
  /** The locale that the request writes. `undefined` is the default one. */
  contentLocale(request: Transformed, strapi: Strapi, write?: EntryWrite): string | undefined;
  /** Describes routes, once they are guarded, to Strapi's own API documentation. */
  documentRoutes?(strapi: Strapi, routes: readonly KnownRoute[]): void;
  /** Whether Strapi's own `create` and `update` store the file of the form input with this name. */
  storesUpload(name: string, strapi: Strapi, write: EntryWrite): boolean;
}
