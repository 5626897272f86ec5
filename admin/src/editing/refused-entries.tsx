import { Box, Link, Typography } from '@strapi/design-system';
import { useSyncExternalStore, type ReactNode } from 'react';
import { Link as RouterLink } from 'react-router-dom';
import { Stack } from '../components/layout.js';
import { entryAddress } from '../entry-address.js';
import { bulkRefusals } from './bulk-refusals.js';
import { usePhrasesFor } from './setup.js';

/** In the bulk publish dialog, where it stays after the notification has gone. */
export function RefusedEntries({ uid }: { uid: string }): ReactNode {
  const entries = useSyncExternalStore(bulkRefusals.subscribe, bulkRefusals.get);
  const phrases = usePhrasesFor(uid);
  if (!phrases || entries.length === 0) return null;
  return (
    <Box background="danger100" padding={6} maxHeight="35vh" overflow="auto" shrink={0}>
      <Stack $gap={2}>
        <Typography tag="h3" fontWeight="bold" textColor="danger700">
          {phrases.nonePublished}
        </Typography>
        <Stack as="ul" aria-label={phrases.nonePublished} $gap={2}>
          {entries.map(({ id, locale, title, errors }) => (
            <li key={`${id} ${locale}`}>
              <Link tag={RouterLink} target="_blank" to={entryAddress({ uid, documentId: String(id), locale })}>
                {title}
              </Link>
              {errors.map(({ place, message }, index) => (
                <Typography key={index} tag="p" textColor="neutral800">
                  {[place, message].filter(Boolean).join(': ')}
                </Typography>
              ))}
            </li>
          ))}
        </Stack>
      </Stack>
    </Box>
  );
}
