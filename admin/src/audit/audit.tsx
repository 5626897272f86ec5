import { Button, Flex, Typography } from '@strapi/design-system';
import { useAuth } from '@strapi/strapi/admin';
import { useSyncExternalStore, type ReactNode } from 'react';
import { Card, Stack } from '../components/layout.js';
import { Note } from '../components/text.js';
import { Age } from './age.js';
import { countsOf, entries, figure, isUnfinished, type Results } from './results.js';
import { resume, start, stop } from './run.js';
import { stateOf, subscribe } from './store.js';
import { TypeCounts } from './type-counts.js';
import { WorkList } from './work-list.js';

function summaryOf({ types, failure, items }: Results, isRunning: boolean): string {
  if (!types) return isRunning ? 'Starting…' : failure ? `The audit failed: ${failure}` : 'Stopped before any entry.';
  if (types.length === 0) return 'No content type that you may read has enforced rules.';
  const checked = types.reduce((sum, type) => sum + type.checked, 0);
  const total = types.reduce((sum, type) => sum + (isUnfinished(type) ? type.total : type.checked), 0);
  const progress = `${figure(checked)} of ${entries(total)}`;
  if (isRunning) return `Checked ${progress}…`;

  const { errors, warningsOnly } = countsOf(items);
  const found = `${figure(errors)} with errors, ${figure(warningsOnly)} with warnings only.`;
  if (!types.some(isUnfinished)) return `${entries(checked)} checked: ${found}`;
  const hasFailed = types.some((type) => type.failure !== undefined);
  return `${hasFailed ? 'The audit is incomplete' : 'Stopped'} after ${progress}. So far: ${found}`;
}

export function Audit(): ReactNode {
  const owner = useAuth('Audit', ({ user }) => user?.id);
  const state = useSyncExternalStore(subscribe, () => stateOf(owner));
  const { results } = state;
  const isRunning = state.running !== undefined;
  const isHalted = !isRunning && results !== undefined && (results.types?.some(isUnfinished) ?? true);

  return (
    <Stack $gap={6}>
      <Card>
        {/* No button takes the place of another, or the second click of a double click would hit it. */}
        <Flex gap={2} wrap="wrap">
          <Button onClick={start} aria-disabled={isRunning}>
            Run the audit
          </Button>
          <Button variant="tertiary" onClick={stop} aria-disabled={!isRunning}>
            Stop
          </Button>
          {isHalted && (
            <Button variant="secondary" onClick={resume}>
              Continue
            </Button>
          )}
        </Flex>
        <Stack $gap={1}>
          <Typography role="status" fontWeight="bold">
            {results ? summaryOf(results, isRunning) : 'Which stored entries break a rule?'}
          </Typography>
          <Note>
            {results && (
              <>
                Started <Age since={results.startedAt} />.{' '}
              </>
            )}
            It covers the drafts and live versions that you may read, in each locale, of the types with enforced rules.
          </Note>
        </Stack>
        {results?.types?.length ? <TypeCounts types={results.types} items={results.items} /> : null}
      </Card>
      {results && results.items.length > 0 && <WorkList {...state} results={results} />}
    </Stack>
  );
}
