import { Link, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { Stack } from '../components/layout.js';
import type { Problem, RefusedEntry } from '../contract.js';
import { entryAddress } from '../entry-address.js';

export const lineOf = ({ place, message, entries = [] }: Problem): string =>
  `${place && `${place}: `}${message} ${entries.map(({ title }) => `“${title}”`).join(', ')}`.trimEnd();

interface Props {
  label: string;
  entries: readonly RefusedEntry[];
  /** The address of the admin panel. */
  base: string;
  /** Of the entries that do not name their type. */
  uid?: string;
}

/** Each entry opens in a new tab, so that the form or the selection on this one stays. */
export function EntryList({ label, entries, base, uid: common = '' }: Props): ReactNode {
  return (
    <Stack as="ul" aria-label={label} $gap={2}>
      {entries.map(({ uid = common, id, locale, single, title, errors }) => (
        <li key={`${uid} ${id} ${locale}`} style={{ overflowWrap: 'anywhere' }}>
          <Link
            target="_blank"
            href={
              base.replace(/\/$/, '') +
              entryAddress({ uid, documentId: single ? undefined : String(id), locale, title })
            }
          >
            {locale ? `${title} (${locale})` : title}
          </Link>
          {errors.map((error, index) => (
            <Typography key={index} tag="p" textColor="neutral800">
              {lineOf(error)}
            </Typography>
          ))}
        </li>
      ))}
    </Stack>
  );
}
