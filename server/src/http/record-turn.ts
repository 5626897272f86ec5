import type { Turn } from '../engine/claims/entries';
import type { Program } from '../engine/program';
import { writerOf } from '../engine/writer';
import { own } from '../language/values';
import type { HttpContext } from './context';
import type { Route } from './route';

/**
 * Requests whose verdict rests on `previous` take turns, from reading the record to the end of the handler. The record is
 * named by the path up to its first parameter, or else by the path and the user, as for `/me`.
 */
export function turnOfRecord<Context extends HttpContext>(
  { setup }: Program,
  route: Route<Context>,
  ctx: Context,
): Turn | undefined {
  if (!route.previous || !setup.claims) return undefined;
  const path = route.path(ctx) ?? '';
  const [, start = path, name] = /^(.*?):(\w+)/.exec(path) ?? [];
  const id = name ? own(ctx.params, name) : writerOf({ user: own(ctx.state, 'user') }, undefined).id;
  if (id === undefined) return undefined;
  // A database reads `007` as 7.
  const key = `\0previous\0${start}\0${String(Number(id) || id)}`.toLowerCase();
  return { keys: [key], acrossProcesses: setup.store !== undefined, isQueued: () => true };
}
