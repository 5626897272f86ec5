import { AsyncLocalStorage } from 'async_hooks';

const scopes = new AsyncLocalStorage<{ open: boolean }>();

/**
 * Runs `action` with no enforced validator applied to its writes. Other work that runs meanwhile is validated as usual,
 * and so is whatever `action` leaves running, such as a timer.
 */
export async function withoutValidation<T>(action: () => T | Promise<T>): Promise<T> {
  const scope = { open: true };
  try {
    return await scopes.run(scope, async () => action());
  } finally {
    scope.open = false;
  }
}

export const isExempt = (): boolean => scopes.getStore()?.open === true;
