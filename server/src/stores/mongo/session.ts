/** The transaction that a caller is in, which Mongoose knows under its option `transactionAsyncLocalStorage`. */

/** As much of a Mongoose connection as tells that. */
export interface Sessions {
  base?: { transactionAsyncLocalStorage?: { getStore(): { session?: object | null } | undefined } };
}

export const sessionOf = ({ base }: Sessions): object | undefined =>
  base?.transactionAsyncLocalStorage?.getStore()?.session ?? undefined;

const latest = new WeakMap<object, Promise<unknown>>();

/**
 * Runs a query with the option that puts it in the caller's transaction, if any. There it waits for the one before it:
 * the driver would have each of two queries start the transaction, and the server then refuses one.
 */
export async function inTurn<Result>(
  connection: Sessions,
  query: (option: { session?: object }) => PromiseLike<Result>,
): Promise<Result> {
  const session = sessionOf(connection);
  if (!session) return query({});
  const run = (): PromiseLike<Result> => query({ session });
  const result = (latest.get(session) ?? Promise.resolve()).then(run, run);
  latest.set(session, result);
  return result;
}
