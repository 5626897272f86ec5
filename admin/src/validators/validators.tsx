import { Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { Link } from 'react-router-dom';
import { styled } from 'styled-components';
import { Card, Columns, Stack } from '../components/layout.js';
import { useSearch } from '../components/search.js';
import { count, Note } from '../components/text.js';
import type { ValidatorView } from '../contract.js';
import { addressOf } from '../place.js';
import { Details } from './details.js';

const List = styled.ul`
  margin: 0 -${({ theme }) => theme.spaces[3]};
  max-height: 60vh;
  overflow-y: auto;
`;

const Entry = styled(Link)`
  border-radius: ${({ theme }) => theme.borderRadius};
  display: block;
  padding: ${({ theme }) => `${theme.spaces[2]} ${theme.spaces[3]}`};
  text-decoration: none;

  &:hover,
  &[aria-current='true'] {
    background: ${({ theme }) => theme.colors.primary100};
  }

  &:focus-visible {
    outline: 2px solid ${({ theme }) => theme.colors.primary600};
    outline-offset: -2px;
  }
`;

function termsOf({ id, file, description, enforce, parts, routes }: ValidatorView): (string | undefined)[] {
  const fields = parts.flatMap((part) => part.fields);
  return [
    ...[id, file, description, enforce],
    ...fields.flatMap(({ field, label, rules }) => [field, label, ...rules.map(({ text }) => text)]),
    ...routes.map(({ path }) => path),
  ];
}

export function Validators({ validators, chosen }: { validators: ValidatorView[]; chosen: ValidatorView }): ReactNode {
  const [search, found] = useSearch('Search by name, field or rule', validators, termsOf);
  return (
    <Columns $first="34rem">
      <Card as="nav" aria-label="Validators">
        {search}
        <div role="status">
          <Note>{found.length > 0 ? count(found.length, 'validator') : 'No validator matches.'}</Note>
        </div>
        <List>
          {found.map(({ id, name, file }) => (
            <li key={id}>
              <Entry to={addressOf({ tab: 'validators', validator: id })} aria-current={id === chosen.id}>
                <Stack $gap={0}>
                  <Typography fontWeight="semiBold" textColor={id === chosen.id ? 'primary600' : 'neutral800'}>
                    {name}
                  </Typography>
                  <Note>{file ?? 'Inline, in its route'}</Note>
                </Stack>
              </Entry>
            </li>
          ))}
        </List>
      </Card>
      <Details validator={chosen} />
    </Columns>
  );
}
