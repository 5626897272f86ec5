import { useEffect, useReducer, type ReactNode } from 'react';

const MINUTE = 60_000;
const UNITS = [
  ['day', 24 * 60 * MINUTE],
  ['hour', 60 * MINUTE],
  ['minute', MINUTE],
] as const;

function ago(elapsed: number): string {
  const [unit, length] = UNITS.find(([, length]) => elapsed >= length) ?? [];
  return unit ? new Intl.RelativeTimeFormat('en').format(-Math.floor(elapsed / length), unit) : 'just now';
}

/** How long ago that was, kept up to date. */
export function Age({ since }: { since: number }): ReactNode {
  const [, tick] = useReducer((ticks: number) => ticks + 1, 0);
  useEffect(() => {
    const timer = setInterval(tick, MINUTE / 4);
    return () => clearInterval(timer);
  }, []);
  const date = new Date(since);
  return (
    <time dateTime={date.toISOString()} title={date.toLocaleString()}>
      {ago(Date.now() - since)}
    </time>
  );
}
