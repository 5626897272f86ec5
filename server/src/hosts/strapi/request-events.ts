/**
 * One deed of a client can be judged twice: by a validator on the route and again under `enforce`, or by the Content
 * Manager's Publish, which saves first. So the events of a request wait for its end, where each such pair becomes one.
 */
import { tell } from '../../engine/on-failure';
import type { Setup } from '../../engine/options';
import type { FailureEvent } from '../../engine/result';
import type { Middleware } from '../../http/context';
import { joinEvents, repeats } from './observation';

interface Gathered {
  ofRoutes: FailureEvent[];
  ofWrites: FailureEvent[];
}

function paired({ ofRoutes, ofWrites }: Gathered): FailureEvent[] {
  const events: FailureEvent[] = [];
  const saves = new Map<string, number>();
  for (const event of ofWrites) {
    const entry = `${event.uid} ${event.documentId}`;
    const at = (event.action === 'publish' ? saves.get(entry) : undefined) ?? events.length;
    events[at] = joinEvents(events[at], event);
    if (event.action === 'create' || event.action === 'update') saves.set(entry, at);
    else saves.delete(entry);
  }
  const alone = ofRoutes.filter((event) => {
    // A route's validator often extends the enforced one.
    const at = events.findIndex(
      (write) => write.validator === event.validator || (write.uid === event.uid && repeats(write, event)),
    );
    const write = events[at];
    if (write) events[at] = joinEvents(event, write);
    return at < 0;
  });
  return [...alone, ...events];
}

export class RequestEvents {
  /** By the `ctx.state` of each request that has not ended. */
  private readonly open = new WeakMap<object, Gathered>();

  middleware(setup: Setup): Middleware {
    return async ({ state }, next) => {
      const gathered: Gathered = { ofRoutes: [], ofWrites: [] };
      this.open.set(state, gathered);
      try {
        return await next();
      } finally {
        this.open.delete(state);
        for (const event of paired(gathered)) tell(setup, event);
      }
    };
  }

  add(setup: Setup, kind: keyof Gathered, state: object | undefined, event: FailureEvent): void {
    const gathered = state && this.open.get(state);
    if (gathered) gathered[kind].push(event);
    else tell(setup, event);
  }
}
