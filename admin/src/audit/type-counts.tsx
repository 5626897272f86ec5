import { Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { styled } from 'styled-components';
import { DataTable } from '../components/data-table.js';
import { NARROW } from '../components/layout.js';
import { countsOf, figure, isUnfinished, type Item, type TypeProgress } from './results.js';

type Row = TypeProgress & ReturnType<typeof countsOf>;

function checkedCell(type: Row): ReactNode {
  const { checked, total, failure } = type;
  if (!isUnfinished(type)) return <Typography>{figure(checked)}</Typography>;
  const progress = checked === 0 ? 'Not checked' : `${figure(checked)} of ${figure(total)}`;
  return (
    <Typography textColor={failure === undefined ? 'warning700' : 'danger600'}>
      {failure === undefined ? progress : `${progress}: ${failure}`}
    </Typography>
  );
}

/** A zero would make a type look clean of which only a part, or nothing, was checked. */
const countColumn = (title: string, key: keyof ReturnType<typeof countsOf>) => ({
  title,
  cell: (row: Row) => (
    <Typography>{!isUnfinished(row) ? figure(row[key]) : row[key] > 0 ? `${figure(row[key])} so far` : '–'}</Typography>
  ),
});

const COLUMNS = [
  { title: 'Content type', cell: ({ name }: Row) => <Typography>{name}</Typography> },
  { title: 'Checked', cell: checkedCell },
  countColumn('With errors', 'errors'),
  countColumn('Live with errors', 'live'),
  countColumn('Warnings only', 'warningsOnly'),
];

/** On a phone the table would put each figure on a line of its own, and the list far down the page. */
const Compact = styled.div`
  @media ${NARROW} {
    tbody tr {
      display: grid;
      grid-template-columns: 1fr 1fr;
    }

    td:first-child {
      grid-column: 1 / -1;
    }
  }
`;

export function TypeCounts({ types, items }: { types: TypeProgress[]; items: Item[] }): ReactNode {
  const rows = types.map((type) => ({ ...type, ...countsOf(items.filter(({ uid }) => uid === type.uid)) }));
  return (
    <Compact>
      <DataTable label="Content types" rows={rows} columns={COLUMNS} />
    </Compact>
  );
}
