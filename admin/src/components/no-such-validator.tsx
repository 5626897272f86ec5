import { Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { usePlace } from '../place.js';
import { Card } from './layout.js';

/** For an address that is mistyped, or older than a change to the project. */
export function NoSuchValidator(): ReactNode {
  const [{ validator }] = usePlace();
  return (
    <Card role="alert">
      <Typography textColor="danger600">There is no validator “{validator}”. Pick one from the list.</Typography>
    </Card>
  );
}
