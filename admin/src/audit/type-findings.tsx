import { Badge, Box, Button, Link, Typography } from '@strapi/design-system';
import { useState, type ReactNode } from 'react';
import { Link as RouterLink } from 'react-router-dom';
import { DataTable } from '../components/data-table.js';
import { Card, Stack } from '../components/layout.js';
import { useSearch } from '../components/search.js';
import { Chip, Code, Heading, Note } from '../components/text.js';
import type { AuditedEntry, Problem, RuleCount } from '../contract.js';
import { entryAddress } from '../entry-address.js';
import type { Findings } from './findings.js';
import { MOST_LINKS } from './use-audit.js';

const SHOWN_AT_FIRST = 25;

function kindCell({ warning }: RuleCount): ReactNode {
  const color = warning ? 'warning' : 'danger';
  return (
    <Badge inline backgroundColor={`${color}100`} textColor={`${color}600`}>
      {warning ? 'Warning' : 'Error'}
    </Badge>
  );
}

const RULE_COLUMNS = [
  { title: 'Field', width: '32%', cell: ({ field }: RuleCount) => <Code>{field}</Code> },
  { title: 'Rule', cell: ({ validation }: RuleCount) => <Chip>{validation}</Chip> },
  { title: 'Kind', cell: kindCell },
  { title: 'Entries', cell: ({ entries }: RuleCount) => <Typography>{entries}</Typography> },
];

const lines = (problems: Problem[], textColor: 'danger600' | 'neutral600'): ReactNode =>
  problems.map(({ place, message }, index) => (
    <Typography key={index} tag="p" textColor={textColor}>
      {place ? `${place}: ${message}` : message}
    </Typography>
  ));

const problemsCell = ({ errors, warnings }: AuditedEntry): ReactNode => (
  <>
    {lines(errors, 'danger600')}
    {lines(warnings, 'neutral600')}
  </>
);

const termsOf = ({ title, locale, errors, warnings }: AuditedEntry): string[] => [
  ...[title, locale ?? ''],
  ...[...errors, ...warnings].flatMap(({ field, validation, message }) => [field, validation, message]),
];

export function TypeFindings({ type, rules, entries, refused, warned }: Findings): ReactNode {
  const [search, found] = useSearch(`Search by title, field or rule`, entries, termsOf);
  const [all, showAll] = useState(false);
  // The results live in this page alone, so an entry opens beside it.
  const entryCell = ({ documentId, locale, title, status }: AuditedEntry): ReactNode => (
    <>
      <Link
        tag={RouterLink}
        target="_blank"
        to={entryAddress({ uid: type.uid, documentId: type.single ? undefined : documentId, locale, title })}
      >
        {title}
      </Link>
      <Note>{locale ? `${status}, ${locale}` : status}</Note>
    </>
  );
  const columns = [
    { title: 'Entry', width: '32%', cell: entryCell },
    { title: 'Problems', cell: problemsCell },
  ];
  const shown = all ? found : found.slice(0, SHOWN_AT_FIRST);
  const listed = (problems: (entry: AuditedEntry) => Problem[]): number =>
    entries.filter((entry) => problems(entry).length > 0).length;
  const isPartial = listed(({ errors }) => errors) < refused || listed(({ warnings }) => warnings) < warned;

  return (
    <Card as="section" aria-label={type.name}>
      <Heading level={2}>{type.name}</Heading>
      <DataTable label={`Rules of ${type.name}`} rows={rules} columns={RULE_COLUMNS} />
      <Stack $gap={2}>
        {entries.length > SHOWN_AT_FIRST && <Box maxWidth="40rem">{search}</Box>}
        {shown.length > 0 && <DataTable label={`Entries of ${type.name}`} rows={shown} columns={columns} />}
        {shown.length < found.length && (
          <Button variant="tertiary" onClick={() => showAll(true)}>
            {`Show all ${found.length}`}
          </Button>
        )}
        {isPartial && (
          <Note>
            {entries.length >= MOST_LINKS
              ? `The first ${MOST_LINKS} are listed. The command "request-validator audit" lists them all.`
              : 'Entries that your role may not read are counted, and not listed.'}
          </Note>
        )}
      </Stack>
    </Card>
  );
}
