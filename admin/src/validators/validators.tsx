import { Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { Link } from 'react-router-dom';
import { styled } from 'styled-components';
import { Card, Columns, NARROW, Stack } from '../components/layout.js';
import { textsOf } from '../components/lines.js';
import { NoSuchValidator } from '../components/no-such-validator.js';
import { useSearch } from '../components/search.js';
import { count, Note } from '../components/text.js';
import type { ValidatorView } from '../contract.js';
import { addressOf } from '../place.js';
import { Details } from './details.js';
import { linesOf, sheetOf } from './sheet.js';

const List = styled.ul`
  margin: 0 -${({ theme }) => theme.spaces[3]};
  max-height: 60vh;
  overflow-y: auto;

  @media ${NARROW} {
    max-height: 30vh;
  }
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

const placeOf = ({ file }: ValidatorView): string => file ?? 'Inline, in its route';

const termsOf = (validator: ValidatorView): string[] =>
  textsOf([validator.name, placeOf(validator), ...linesOf(sheetOf(validator))]);

export function Validators({ validators, chosen }: { validators: ValidatorView[]; chosen?: ValidatorView }): ReactNode {
  const [search, found] = useSearch('Search the validators', validators, termsOf);
  return (
    <Columns $first="34rem">
      <Card as="nav" aria-label="Validators">
        {search}
        <div role="status">
          <Note>{found.length > 0 ? count(found.length, 'validator') : 'No validator matches.'}</Note>
        </div>
        <List>
          {found.map((validator) => (
            <li key={validator.id}>
              <Entry to={addressOf({ tab: 'validators', validator: validator.id })} aria-current={validator === chosen}>
                <Stack $gap={0}>
                  <Typography fontWeight="semiBold" textColor={validator === chosen ? 'primary600' : 'neutral800'}>
                    {validator.name}
                  </Typography>
                  <Note>{placeOf(validator)}</Note>
                  {validator.mode && <Note>Report mode</Note>}
                </Stack>
              </Entry>
            </li>
          ))}
        </List>
      </Card>
      {chosen ? <Details validator={chosen} /> : <NoSuchValidator />}
    </Columns>
  );
}
