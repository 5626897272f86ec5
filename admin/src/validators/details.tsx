import { Flex, LinkButton } from '@strapi/design-system';
import { useEffect, useRef, type ReactNode } from 'react';
import { Link } from 'react-router-dom';
import { DataTable } from '../components/data-table.js';
import { Card, Stack } from '../components/layout.js';
import { LeftOut } from '../components/left-out.js';
import { Lines } from '../components/lines.js';
import { Heading, Note } from '../components/text.js';
import type { ValidatorView } from '../contract.js';
import { addressOf } from '../place.js';
import { sheetOf, type Section } from './sheet.js';

type Row = Section['rows'][number];

const COLUMNS = [
  { title: 'Field', width: '32%', cell: ({ name }: Row) => <Lines lines={name} /> },
  { title: 'Rules', cell: ({ rules }: Row) => <Lines lines={rules} /> },
];

export function Details({ validator }: { validator: ValidatorView }): ReactNode {
  const { id, name, routes, enforce } = validator;
  const { about, uses, sections } = sheetOf(validator);

  // On a narrow screen the card is below the list, and after a link far down its top is above the window.
  const top = useRef<HTMLDivElement>(null);
  const shown = useRef(id);
  useEffect(() => {
    const { top: from = 0, bottom = 0 } = top.current?.getBoundingClientRect() ?? {};
    if (shown.current !== id && (from < 0 || bottom > window.innerHeight))
      top.current?.scrollIntoView({ block: 'center' });
    shown.current = id;
  }, [id]);

  return (
    <Card as="section" aria-label="Chosen validator" $gap={6}>
      <Stack $gap={1} ref={top}>
        <Flex justifyContent="space-between" gap={4} wrap="wrap">
          <Heading level={2}>{name}</Heading>
          <LinkButton tag={Link} variant="secondary" to={addressOf({ tab: 'playground', validator: id })}>
            Try it
          </LinkButton>
        </Flex>
        <Lines lines={about} />
      </Stack>
      <Stack $gap={2}>
        <Heading level={3}>Used by</Heading>
        {uses.length === 0 ? (
          <Note>No route, validator or content type.</Note>
        ) : (
          <Stack as="ul" aria-label="Used by" $gap={1}>
            {uses.map((lines, index) => (
              <li key={index}>
                <Lines lines={lines} />
              </li>
            ))}
          </Stack>
        )}
      </Stack>
      {sections.map(({ title, remarks, rows }) => (
        <Stack key={title} $gap={1}>
          <Heading level={3}>{title}</Heading>
          <Lines lines={remarks} />
          {rows.length > 0 && <DataTable label={title} rows={rows} columns={COLUMNS} />}
        </Stack>
      ))}
      <LeftOut
        items={[
          'Calls from your own code.',
          routes.length > 0 && 'What a route’s flags take from these rules. The playground applies them.',
          enforce === undefined && 'The types that a content type’s attributes give these fields.',
        ]}
      />
    </Card>
  );
}
