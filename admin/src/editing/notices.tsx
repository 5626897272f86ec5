/** Notifications from outside React. Any mounted `Notices` can show them. */
import { Typography } from '@strapi/design-system';
import { useNotification } from '@strapi/strapi/admin';
import { useEffect, type ReactNode } from 'react';
import { useHref } from 'react-router-dom';
import { Stack } from '../components/layout.js';
import type { Phrases, RefusedEntry } from '../contract.js';
import { EntryList } from './entry-list.js';

interface Notice {
  type: 'danger' | 'warning';
  /** A function is given the address of the admin panel, since a notification is outside its router. */
  message: string | ((base: string) => ReactNode);
  /** It stays until it is closed. */
  stays?: boolean;
}

const mounted: ((notice: Notice) => void)[] = [];

/** The latest notification covers the others, so ours comes after Strapi's. */
export const notify = (notice: Notice): void => void setTimeout(() => mounted[0]?.(notice));

export function Notices(): null {
  const { toggleNotification } = useNotification();
  const base = useHref('/');
  useEffect(() => {
    function show({ type, message, stays }: Notice): void {
      // The type asks for text, but the message is rendered as it is.
      const content = typeof message === 'string' ? message : (message(base) as string);
      toggleNotification({ type, message: content, blockTransition: stays });
    }
    mounted.push(show);
    return () => void mounted.splice(mounted.indexOf(show), 1);
  }, [toggleNotification, base]);
  return null;
}

/** Strapi's own notification of a `protect` refusal has the same entries as text, and is gone in seconds. */
export function notifyInUse(phrases: Phrases, entries: readonly RefusedEntry[], hasMore: boolean): void {
  const message = (base: string): ReactNode => (
    <Stack as="span" $gap={2} style={{ maxHeight: '40vh', overflow: 'auto' }}>
      <Typography>{`${phrases.inUse} ${phrases.wouldBreak}`}</Typography>
      <EntryList label={phrases.wouldBreak} entries={entries} base={base} />
      {hasMore && <Typography>{phrases.others}</Typography>}
    </Stack>
  );
  notify({ type: 'danger', message, stays: true });
}
