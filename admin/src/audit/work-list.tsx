import { Button, Flex, Typography } from '@strapi/design-system';
import { useDeferredValue, useMemo, useRef, type ReactNode } from 'react';
import { useHref } from 'react-router-dom';
import { Card } from '../components/layout.js';
import { Heading } from '../components/text.js';
import { csvOf, download } from './csv.js';
import { EntryItem } from './entry-item.js';
import { FilterBar } from './filter-bar.js';
import { filtered, NO_FILTERS, outstanding, rowsOf, type Filters } from './filters.js';
import { Pager } from './pager.js';
import { entries, figure, isUnfinished, keyOf, type Results } from './results.js';
import { RuleCounts } from './rule-counts.js';
import { update, type AuditState } from './store.js';

const PAGE_SIZE = 50;

/** The name says so if the audit had not reached every entry. */
const fileNameOf = ({ startedAt, types = [] }: Results): string =>
  `audit-${new Date(startedAt).toISOString().slice(0, 10)}${types.some(isUnfinished) ? '-incomplete' : ''}.csv`;

export function WorkList({ results, filters, page: wanted }: AuditState & { results: Results }): ReactNode {
  const all = useMemo(() => rowsOf(results), [results]);
  const applied = useDeferredValue(filters);
  const found = useMemo(() => filtered(all, applied), [all, applied]);
  const [left, total] = [outstanding(found), outstanding(all).length];
  const isFiltered = Object.values(applied).some(Boolean);
  const last = Math.max(Math.ceil(found.length / PAGE_SIZE) - 1, 0);
  const page = Math.min(wanted, last);
  const panel = window.location.origin + useHref('/').replace(/\/$/, '');
  const list = useRef<HTMLUListElement>(null);

  const filter = (change: Partial<Filters>): void => update({ filters: { ...filters, ...change }, page: 0 });
  function turnTo(page: number): void {
    update({ page });
    list.current?.focus({ preventScroll: true });
    list.current?.parentElement?.scrollIntoView();
  }

  return (
    <Card as="section" aria-label="Entries to fix">
      <Heading level={2}>Entries to fix</Heading>
      <FilterBar rows={all} filters={filters} onChange={filter} />
      <Flex gap={2} wrap="wrap" justifyContent="space-between">
        <Typography role="status">
          {found.length === 0
            ? 'No entry matches.'
            : `${isFiltered ? `${figure(left.length)} of ` : ''}${entries(total)}`}
        </Typography>
        <Flex gap={2} wrap="wrap">
          {isFiltered && (
            <Button variant="tertiary" onClick={() => filter(NO_FILTERS)}>
              Clear the filters
            </Button>
          )}
          <Button
            variant="secondary"
            disabled={left.length === 0}
            onClick={() => download(fileNameOf(results), csvOf(left, panel))}
          >
            Export as CSV
          </Button>
        </Flex>
      </Flex>
      {left.length > 0 && <RuleCounts rows={left} />}
      <ul ref={list} tabIndex={-1} aria-label="Entries" style={{ outline: 'none' }}>
        {found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE).map((row) => (
          <EntryItem key={keyOf(row.item)} {...row} />
        ))}
      </ul>
      {last > 0 && <Pager page={page} last={last} onChange={turnTo} />}
    </Card>
  );
}
