import { useCallback, useRef, useState } from 'react';

export type RequestState<Data> =
  { status: 'idle' | 'loading' } | { status: 'failed'; message: string } | { status: 'done'; data: Data };

type Send<Data> = (request: () => Promise<{ data: Data }>) => void;

/** The state of the latest request sent. A slower, earlier one cannot overwrite it. */
export function useRequest<Data>(): [RequestState<Data>, Send<Data>] {
  const [state, setState] = useState<RequestState<Data>>({ status: 'idle' });
  const latest = useRef(0);

  const send = useCallback<Send<Data>>(async (request) => {
    const own = ++latest.current;
    let next: RequestState<Data>;
    setState({ status: 'loading' });
    try {
      next = { status: 'done', data: (await request()).data };
    } catch (error) {
      next = { status: 'failed', message: error instanceof Error ? error.message : String(error) };
    }
    if (own === latest.current) setState(next);
  }, []);

  return [state, send];
}
