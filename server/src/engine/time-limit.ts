import { performance } from 'perf_hooks';
import type { Setup } from './options';
import { StoreError } from './result';
import type { Store } from './store';

/** The time is counted in steps, so that a busy event loop, which hears no answer either, uses up only one. */
const STEPS = 5;

/**
 * Rejects once `work` has gone without an answer for `limits.timeout`. Time in which it is only queued does not count.
 * `late` says what has not happened.
 */
export function withinTimeLimit<T>(
  { limits: { timeout }, store }: Setup,
  work: Promise<T>,
  late: () => string,
  queue: Pick<Store, 'isQueued'> | undefined = store,
): Promise<T> {
  return new Promise((resolve, reject) => {
    let [left, since] = [STEPS, performance.now()];
    const timer = setInterval(() => void step().catch(fail), Math.ceil(timeout / STEPS));

    async function step(): Promise<void> {
      if (--left === 0) throw new Error(`${late()} within ${timeout} ms.`);
      const earlier = since;
      since = performance.now();
      if (await queue?.isQueued?.(earlier)) left = STEPS;
    }

    function fail(error: unknown): void {
      clearInterval(timer);
      reject(error);
    }

    work.then((value) => {
      clearInterval(timer);
      resolve(value);
    }, fail);
  });
}

/** A read of the stored entry. If it fails or is late there is no verdict, which a `StoreError` says. */
export const readInTime = <T>(setup: Setup, reading: Promise<T>): Promise<T> =>
  withinTimeLimit(setup, reading, () => 'No answer from the database').catch((cause: unknown) =>
    Promise.reject(new StoreError(cause)),
  );
