import { Loader, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { DataTable } from '../components/data-table.js';
import { Stack } from '../components/layout.js';
import { Lines } from '../components/lines.js';
import { Chip, Code, count, Heading, Note, ruleName } from '../components/text.js';
import type { Outcome, SkippedRule, SkipReason } from '../contract.js';
import type { RequestState } from '../use-request.js';

type Result = Outcome['result'];
type FieldError = Extract<Result, { valid: false }>['errors'][number];

const REASONS: Record<SkipReason, string> = {
  lookup: 'Your role may not run lookups.',
  password: 'Passwords are never checked here.',
  previous: 'The route’s “validate_previous” is not called here.',
  async: 'An async custom rule could have side effects.',
};

const ERROR_COLUMNS = [
  {
    title: 'Field',
    width: '28%',
    cell: ({ source, field }: FieldError) => <Code>{[source, field].filter(Boolean).join('.') || '(body)'}</Code>,
  },
  { title: 'Rule', width: '26%', cell: ({ validation }: FieldError) => <Chip>{ruleName(validation)}</Chip> },
  { title: 'Message', cell: ({ message }: FieldError) => <Typography>{message}</Typography> },
];

const SKIPPED_COLUMNS = [
  { title: 'Field', width: '28%', cell: ({ field }: SkippedRule) => <Code>{field}</Code> },
  {
    title: 'Rule',
    cell: ({ rule, reason }: SkippedRule) => (
      <>
        <Chip>{rule}</Chip>
        <Note>{REASONS[reason]}</Note>
      </>
    ),
  },
];

export function Verdict({ outcome }: { outcome: RequestState<Outcome> }): ReactNode {
  if (outcome.status === 'loading') return <Loader small>Validating.</Loader>;
  if (outcome.status === 'failed') return <Typography textColor="danger600">No verdict: {outcome.message}</Typography>;
  if (outcome.status !== 'done') return <Note>Validate a body to see its errors or its output here.</Note>;

  const { result, skipped, status, refusedByEnforce, withoutEntry, withheld } = outcome.data;
  const { warnings = [] } = result;
  return (
    <>
      <Typography tag="h2" variant="delta" fontWeight="bold" textColor={result.valid ? 'success600' : 'danger600'}>
        {titleOf(outcome.data)}
      </Typography>
      <Lines
        lines={[
          refusedByEnforce && 'The route’s validator passes it, and an enforced one refuses the write.',
          status !== undefined && `The answer has the status ${status}.`,
          withoutEntry &&
            'No stored entry that your role may read is named, so no stored value was used. With one, the verdict may differ.',
          withheld && 'The output is not shown, since your role may not read all of this entry.',
        ]}
      />
      {result.valid ? (
        !withheld && <Output {...result} />
      ) : (
        <DataTable label="Errors" rows={result.errors} columns={ERROR_COLUMNS} />
      )}
      {warnings.length > 0 && (
        <Stack $gap={1}>
          <Heading level={3}>Warnings</Heading>
          <DataTable label="Warnings" rows={warnings} columns={ERROR_COLUMNS} />
        </Stack>
      )}
      {skipped.length > 0 && (
        <Stack $gap={1}>
          <Heading level={3}>Rules left out</Heading>
          <DataTable label="Rules left out" rows={skipped} columns={SKIPPED_COLUMNS} />
        </Stack>
      )}
    </>
  );
}

function titleOf({ result, skipped }: Outcome): string {
  if (!result.valid) return `${count(result.errors.length, 'error')}: ${result.message}`;
  return skipped.length > 0 ? `Valid, with ${count(skipped.length, 'rule')} left out` : 'Valid';
}

function Output({ value, query, params, headers }: Extract<Result, { valid: true }>): ReactNode {
  const output = query || params || headers ? { body: value, query, params, headers } : value;
  return (
    <Code as="pre" style={{ whiteSpace: 'pre-wrap' }}>
      {JSON.stringify(output, null, 2)}
    </Code>
  );
}
