import { Badge, Box, Flex, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { DataTable } from '../components/data-table.js';
import { Card, Stack } from '../components/layout.js';
import { LeftOut } from '../components/left-out.js';
import { Lines, textsOf } from '../components/lines.js';
import { useSearch } from '../components/search.js';
import { count, Heading } from '../components/text.js';
import type { RouteView } from '../contract.js';
import { guardLines, nameLines, STATUSES } from './route-lines.js';

function statusCell({ status }: RouteView): ReactNode {
  const { label, color } = STATUSES[status];
  return (
    <Badge inline backgroundColor={`${color}100`} textColor={`${color}600`}>
      {label}
    </Badge>
  );
}

const COLUMNS = [
  { title: 'Route', width: '36%', cell: (route: RouteView) => <Lines lines={nameLines(route)} /> },
  { title: 'Status', width: '15rem', cell: statusCell },
  { title: 'Validator', cell: (route: RouteView) => <Lines lines={guardLines(route)} /> },
];

const termsOf = (route: RouteView): string[] =>
  textsOf([...nameLines(route), STATUSES[route.status].label, ...guardLines(route)]);

const takesBody = ({ method }: RouteView): boolean => method !== 'GET' && method !== 'DELETE';

const LEFT_OUT = [
  'GET routes and the admin API’s, unless they have a validator, and routes that are added straight to the Koa router.',
  'What other actions write. One that is listed as unguarded still comes under “enforce” if it writes such a type through the Document Service.',
  'Permissions, policies, middlewares and Strapi’s own checks, which apply to unguarded routes too.',
];

export function Routes({ routes }: { routes: RouteView[] }): ReactNode {
  const [search, found] = useSearch('Search the routes', routes, termsOf);
  const order = Object.keys(STATUSES);
  const sorted = [...found].sort((a, b) => order.indexOf(a.status) - order.indexOf(b.status));
  const [withBody, others] = [sorted.filter(takesBody), sorted.filter((route) => !takesBody(route))];
  const unguarded = found.filter(({ status }) => status === 'unguarded');
  return (
    <Card $gap={6}>
      <Flex justifyContent="space-between" gap={4} wrap="wrap">
        <Typography role="status">
          {found.length > 0 ? `${count(found.length, 'route')}, ${unguarded.length} unguarded` : 'No route matches.'}
        </Typography>
        <Box width="30rem" maxWidth="100%">
          {search}
        </Box>
      </Flex>
      <Section title="With a body" label="Routes" routes={withBody} />
      <Section title="Without a body" label="Routes without a body" routes={others} />
      <LeftOut items={LEFT_OUT} />
    </Card>
  );
}

const Section = ({ title, label, routes }: { title: string; label: string; routes: RouteView[] }): ReactNode =>
  routes.length > 0 && (
    <Stack $gap={1}>
      <Heading level={3}>{title}</Heading>
      <DataTable label={label} rows={routes} columns={COLUMNS} />
    </Stack>
  );
