import { Button, Flex, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { DataTable } from '../components/data-table.js';
import { Card, Stack } from '../components/layout.js';
import { Note } from '../components/text.js';
import type { Findings } from './findings.js';
import { TypeFindings } from './type-findings.js';
import { useAudit } from './use-audit.js';

const COLUMNS = [
  { title: 'Content type', cell: ({ type }: Findings) => <Typography>{type.name}</Typography> },
  { title: 'Checked', cell: ({ checked }: Findings) => <Typography>{checked}</Typography> },
  { title: 'With errors', cell: ({ refused }: Findings) => <Typography>{refused}</Typography> },
  { title: 'With warnings', cell: ({ warned }: Findings) => <Typography>{warned}</Typography> },
];

function summaryOf({ status, found, failure }: ReturnType<typeof useAudit>): string {
  const sum = (amountOf: (findings: Findings) => number): number =>
    found.reduce((all, each) => all + amountOf(each), 0);
  const [checked, total] = [sum((each) => each.checked), sum(({ type }) => type.total)];
  if (status === 'idle') return 'Which stored entries break an enforced rule?';
  if (status === 'running') return `Checked ${checked} of ${total}…`;
  if (status === 'stopped') return `Stopped after ${checked} of ${total}.`;
  if (status === 'failed') return `The audit failed after ${checked} of ${total}: ${failure}`;
  if (found.length === 0) return 'No content type has enforced rules.';
  return `${sum((each) => each.refused)} of ${checked} ${checked === 1 ? 'entry' : 'entries'} could not be published.`;
}

export function Audit(): ReactNode {
  const audit = useAudit();
  const { status, found } = audit;
  return (
    <Stack $gap={6}>
      <Card>
        <Flex justifyContent="space-between" gap={4} wrap="wrap">
          <Stack $gap={1}>
            <Typography role="status" fontWeight="bold">
              {summaryOf(audit)}
            </Typography>
            <Note>Each entry is judged in each of its locales, as publishing would judge it.</Note>
          </Stack>
          <Button
            variant={status === 'running' ? 'secondary' : 'default'}
            onClick={status === 'running' ? audit.stop : audit.start}
          >
            {status === 'running' ? 'Stop' : 'Run the audit'}
          </Button>
        </Flex>
        {found.length > 0 && <DataTable label="Content types" rows={found} columns={COLUMNS} />}
      </Card>
      {found.map((findings) => findings.rules.length > 0 && <TypeFindings key={findings.type.uid} {...findings} />)}
    </Stack>
  );
}
