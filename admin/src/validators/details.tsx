import { Flex, LinkButton, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { Link } from 'react-router-dom';
import { Card, Stack } from '../components/layout.js';
import { Chip, Code, Heading, Note, ValidatorLink } from '../components/text.js';
import type { ValidatorView } from '../contract.js';
import { addressOf } from '../place.js';
import { Fields, PART_TITLES, unknownKeys } from './fields.js';

export function Details({ validator }: { validator: ValidatorView }): ReactNode {
  const { id, name, file, line, description, message, status, unknown, parts } = validator;
  return (
    <Card as="section" aria-label="Chosen validator" $gap={6}>
      <Stack $gap={1}>
        <Flex justifyContent="space-between" gap={4} wrap="wrap">
          <Heading level={2}>{name}</Heading>
          <LinkButton tag={Link} variant="secondary" to={addressOf({ tab: 'playground', validator: id })}>
            Try it
          </LinkButton>
        </Flex>
        {id !== name && <Code>{id}</Code>}
        {file && <Note>{line ? `${file}:${line}` : file}</Note>}
        {description && <Typography tag="p">{description}</Typography>}
        <Note>{message ? `Refuses with ${status}: “${message}”` : `Refuses with ${status}.`}</Note>
        {unknown && <Note>{unknownKeys(unknown)}</Note>}
      </Stack>
      <Stack $gap={2}>
        <Heading level={3}>Used by</Heading>
        <Uses {...validator} />
      </Stack>
      {parts.map(({ part, fields }) => (
        <Stack key={part} $gap={1}>
          <Heading level={3}>{PART_TITLES[part]}</Heading>
          {fields.length > 0 ? <Fields label={PART_TITLES[part]} fields={fields} /> : <Note>No rules.</Note>}
        </Stack>
      ))}
    </Card>
  );
}

function Uses({ routes, enforce, referrers }: ValidatorView): ReactNode {
  if (routes.length + referrers.length === 0 && !enforce) {
    return <Note>No route, validator or content type. Your own code may still ask for it.</Note>;
  }
  return (
    <Stack as="ul" aria-label="Used by" $gap={1}>
      {enforce && (
        <Use>
          <Typography>Every write of</Typography> <Code>{enforce}</Code>
        </Use>
      )}
      {routes.map(({ method, path, flags }, index) => (
        <Use key={index}>
          <Code>{`${method} ${path}`}</Code>
          {flags.map((flag) => (
            <Chip key={flag}>{flag}</Chip>
          ))}
        </Use>
      ))}
      {referrers.map(({ validator, through }, index) => (
        <Use key={index}>
          <ValidatorLink id={validator} /> <Chip>{through}</Chip>
        </Use>
      ))}
    </Stack>
  );
}

const Use = ({ children }: { children: ReactNode }): ReactNode => (
  <Flex tag="li" gap={2} wrap="wrap">
    {children}
  </Flex>
);
