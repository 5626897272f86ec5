import { Button, Flex, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { figure } from './results.js';

interface Props {
  /** From 0. */
  page: number;
  last: number;
  onChange(page: number): void;
}

export function Pager({ page, last, onChange }: Props): ReactNode {
  const button = (text: string, to: number): ReactNode => {
    const leadsOn = to !== page && to >= 0 && to <= last;
    return (
      <Button variant="tertiary" aria-disabled={!leadsOn} onClick={() => leadsOn && onChange(to)}>
        {text}
      </Button>
    );
  };
  return (
    <Flex tag="nav" aria-label="Pages of entries" gap={2} wrap="wrap">
      {button('First', 0)}
      {button('Previous', page - 1)}
      {button('Next', page + 1)}
      {button('Last', last)}
      <Typography textColor="neutral600">{`Page ${figure(page + 1)} of ${figure(last + 1)}`}</Typography>
    </Flex>
  );
}
