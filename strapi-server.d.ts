// Importing this entry anywhere in an app lets `createCoreRouter` take the route keys. Strapi's type for a route's
// config is an alias, which cannot be extended, so the function gets a second signature.
/* eslint-disable @typescript-eslint/ban-ts-comment -- An app has only one of the two versions' names. */
import type * as Strapi from '@strapi/strapi';
import type { ValidatorDefinition, ValidatorPath } from './dist/server/index';

interface RouteKeys {
  /** A validator's dot path, or an inline validator. */
  validate?: ValidatorPath | ValidatorDefinition;
  /** A top-level field may be absent, but a required one may not be blank. */
  validate_partial?: boolean;
  /** Drops `required`, in nested validators too. */
  validate_ignore_required?: boolean;
  /** Drops `required_when`. */
  validate_ignore_required_when?: boolean;
  /** Drops `required_if`. */
  validate_ignore_required_if?: boolean;
  /** Where the fields are: under `data`, or in the body itself. */
  validate_root?: 'data' | 'body';
  /** The key of the body that the fields are under, which must hold an object. */
  validate_envelope?: string;
  /** Answers a live form's checks without running the controller. */
  validate_live?: boolean;
  /** Finds the record that the request changes, or is `false` on a route that only creates. */
  validate_previous?: false | ((ctx: never) => unknown);
}

type WithRouteKeys<Router extends { config?: object }> = Omit<Router, 'config'> & {
  config: { [Action in keyof NonNullable<Router['config']>]?: NonNullable<Router['config']>[Action] & RouteKeys };
};

// Strapi 5.
declare module '@strapi/core' {
  namespace factories {
    // @ts-ignore
    function createCoreRouter<Uid extends Strapi.UID.ContentType>(
      uid: Uid,
      // @ts-ignore
      config: WithRouteKeys<Strapi.Core.CoreAPI.Router.RouterConfig<Uid>>,
      // @ts-ignore
    ): Strapi.Core.CoreAPI.Router.Router;
  }
}

// Strapi 4.
declare module '@strapi/strapi/dist/factories' {
  // @ts-ignore
  function createCoreRouter<Uid extends Strapi.Common.UID.ContentType>(
    uid: Uid,
    // @ts-ignore
    config: WithRouteKeys<Strapi.CoreApi.Router.RouterConfig<Uid>>,
    // @ts-ignore
  ): Strapi.CoreApi.Router.Router;
}

declare function plugin(): object;
export = plugin;
