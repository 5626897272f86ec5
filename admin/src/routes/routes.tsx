import { Badge, Box, EmptyStateLayout, Flex, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { DataTable } from '../components/data-table.js';
import { Card, Stack } from '../components/layout.js';
import { useSearch } from '../components/search.js';
import { Chip, Code, count, Note, ValidatorLink } from '../components/text.js';
import type { RouteView } from '../contract.js';

const routeCell = ({ method, path, handler }: RouteView): ReactNode => (
  <>
    <Code>{`${method} ${path}`}</Code>
    {handler && <Note>{handler}</Note>}
  </>
);

function statusCell({ validator, enforced }: RouteView): ReactNode {
  const [color, text] = validator
    ? (['success', 'Validated'] as const)
    : enforced.length > 0
      ? (['secondary', 'Enforced'] as const)
      : (['warning', 'Unguarded'] as const);
  return (
    <Badge inline backgroundColor={`${color}100`} textColor={`${color}600`}>
      {text}
    </Badge>
  );
}

const validatorCell = ({ method, path, validator, flags, enforced }: RouteView): ReactNode => (
  <Stack $gap={1}>
    {validator && (
      <Flex gap={2} wrap="wrap">
        <ValidatorLink id={validator}>{validator === `${method} ${path}` ? 'Inline' : validator}</ValidatorLink>
        {flags.map((flag) => (
          <Chip key={flag}>{flag}</Chip>
        ))}
      </Flex>
    )}
    {enforced.map((id) => (
      <Flex key={id} gap={2} wrap="wrap">
        <ValidatorLink id={id} />
        <Chip>enforce</Chip>
      </Flex>
    ))}
  </Stack>
);

const COLUMNS = [
  { title: 'Route', width: '40%', cell: routeCell },
  { title: 'Status', width: '14rem', cell: statusCell },
  { title: 'Validator', cell: validatorCell },
];

const termsOf = ({ method, path, handler, validator, enforced }: RouteView): (string | undefined)[] => [
  ...[method, path, handler, validator],
  ...enforced,
];

export function Routes({ routes }: { routes: RouteView[] }): ReactNode {
  const [search, found] = useSearch('Search the routes', routes, termsOf);
  if (routes.length === 0) return <EmptyStateLayout content="No route of the content API takes a body." />;

  const unguarded = found.filter(({ validator, enforced }) => !validator && enforced.length === 0);
  return (
    <Card>
      <Flex justifyContent="space-between" gap={4} wrap="wrap">
        <Typography role="status">
          {found.length > 0
            ? `${count(found.length, 'route')} with a body, ${unguarded.length} unguarded`
            : 'No route matches.'}
        </Typography>
        <Box width="30rem">{search}</Box>
      </Flex>
      {found.length > 0 && <DataTable label="Routes" rows={found} columns={COLUMNS} />}
    </Card>
  );
}
