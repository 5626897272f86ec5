export { createValidate, type KoaOptions, type Validate } from './hosts/koa';
export type { RouteEntry } from './hosts/koa/routes';
export type { Validated } from './http/context';
export type { ErrorFormat } from './http/respond';
