import { Flex } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { DataTable } from '../components/data-table.js';
import { Stack } from '../components/layout.js';
import { Chip, Code, Note, ValidatorLink } from '../components/text.js';
import type { FieldView } from '../contract.js';

export const PART_TITLES = { body: 'Body', query: 'Query', params: 'Path parameters', headers: 'Headers' };

export const unknownKeys = (policy: string): string =>
  `Unknown keys are ${policy === 'strip' ? 'removed' : 'refused'}.`;

const nameCell = ({ field, label, when }: FieldView): ReactNode => (
  <>
    <Code>{field}</Code>
    {label && <Note>{label}</Note>}
    {when && <Note>When {when}</Note>}
  </>
);

const rulesCell = ({ rules, reference, unknown }: FieldView): ReactNode => (
  <Stack $gap={1}>
    <Flex gap={1} wrap="wrap">
      {rules.map(({ text, tier }, index) => (
        <Chip key={index}>{tier ? `${text} (${tier})` : text}</Chip>
      ))}
      {reference && <ValidatorLink id={reference} />}
    </Flex>
    {rules.map(({ text, message }, index) => message && <Note key={index}>{`${text} says “${message}”`}</Note>)}
    {unknown && <Note>{unknownKeys(unknown)}</Note>}
  </Stack>
);

const COLUMNS = [
  { title: 'Field', width: '32%', cell: nameCell },
  { title: 'Rules', cell: rulesCell },
];

export const Fields = ({ label, fields }: { label: string; fields: FieldView[] }): ReactNode => (
  <DataTable label={label} rows={fields} columns={COLUMNS} />
);
