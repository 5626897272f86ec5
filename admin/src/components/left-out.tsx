import type { ReactNode } from 'react';
import { styled } from 'styled-components';
import { Stack } from './layout.js';
import { Heading, Note } from './text.js';

const Bullets = styled.ul`
  color: ${({ theme }) => theme.colors.neutral600};
  list-style: disc;
  padding-left: ${({ theme }) => theme.spaces[4]};
`;

/** What a tab does not know or does not do. */
export const LeftOut = ({ items }: { items: readonly (string | false | undefined)[] }): ReactNode => (
  <Stack $gap={1}>
    <Heading level={3}>Not covered here</Heading>
    <Bullets aria-label="Not covered here">
      {items.filter(Boolean).map((item, index) => (
        <li key={index}>
          <Note>{item}</Note>
        </li>
      ))}
    </Bullets>
  </Stack>
);
