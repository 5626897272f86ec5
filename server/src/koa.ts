import './language/bundled';

export { createValidate, type KoaFlags, type KoaOptions, type Validate } from './hosts/koa';
export type { RouteEntry } from './hosts/koa/routes';
export type { ValidatedBy } from './hosts/koa/types';
export type { Validated } from './http/context';
export type { ErrorFormat } from './http/respond';
