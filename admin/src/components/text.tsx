import { Link, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { Link as RouterLink } from 'react-router-dom';
import { styled } from 'styled-components';
import { addressOf } from '../place.js';

export const MONOSPACE = 'ui-monospace, Menlo, Consolas, monospace';

export const Code = styled.code`
  color: ${({ theme }) => theme.colors.neutral800};
  font-family: ${MONOSPACE};
  font-size: 1.3rem;
  line-height: 1.5;
  overflow-wrap: anywhere;
`;

export const Chip = styled(Code)`
  background: ${({ theme }) => theme.colors.neutral150};
  border-radius: ${({ theme }) => theme.borderRadius};
  display: inline-block;
  padding: 0.1rem 0.6rem;
`;

export const Note = ({ children }: { children: ReactNode }): ReactNode => (
  <Typography tag="p" variant="pi" textColor="neutral600">
    {children}
  </Typography>
);

export const Heading = ({ level, children }: { level: 2 | 3; children: ReactNode }): ReactNode => (
  <Typography tag={`h${level}`} variant={level === 2 ? 'beta' : 'delta'} fontWeight="bold" textColor="neutral800">
    {children}
  </Typography>
);

export const ValidatorLink = ({ id, children = id }: { id: string; children?: ReactNode }): ReactNode => (
  <Link tag={RouterLink} to={addressOf({ tab: 'validators', validator: id })}>
    {children}
  </Link>
);

/** A rule's name as it is written in a validator. An error has it in camelCase. */
export const ruleName = (validation: string): string =>
  validation.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;
