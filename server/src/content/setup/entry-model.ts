import type { Plan } from '../../language/plan';
import { withFixedSchemas, type ContentApp, type StrapiBehavior } from '../app';
import type { Attribute, Schema } from '../schema';
import { dependenciesOf, type Dependencies } from './dependencies';
import { reachesOf, type Reaches } from './reaches';
import { Views } from './views';

/** A content type of one Strapi instance. */
export interface ContentType {
  app: ContentApp;
  behavior: StrapiBehavior;
  schema: Schema;
}

/** A content type, as far as the rules of one validator see it. All of it is worked out at start-up. */
export interface EntryModel extends ContentType {
  dependencies: Dependencies;
  views: Views;
  reaches: Reaches;
  /** Whether any rule can tell what this key holds. What none can is not read from the database. */
  sees(key: string, attribute?: Attribute): boolean;
}

export function entryModel({ app: strapi, behavior, schema }: ContentType, plan: Plan): EntryModel {
  const app = withFixedSchemas(strapi);
  const dependencies = dependenciesOf(plan);
  const { names, readsAnything, rejectsUnknown, readsPrevious } = dependencies;
  const sees: EntryModel['sees'] = (key, attribute) =>
    names.has(key) ||
    (attribute !== undefined && attribute.writable !== false && (rejectsUnknown || readsAnything || readsPrevious));
  return {
    app,
    behavior,
    schema,
    dependencies,
    views: new Views(plan, app, readsPrevious),
    reaches: reachesOf(plan),
    sees,
  };
}
