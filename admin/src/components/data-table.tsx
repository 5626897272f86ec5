import { Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { styled } from 'styled-components';
import { NARROW } from './layout.js';

// The design system's table is a grid: it takes its links out of the tab order, and does not wrap long text.
const Table = styled.table`
  border-collapse: collapse;
  width: 100%;

  th,
  td {
    padding: ${({ theme }) => `${theme.spaces[3]} ${theme.spaces[4]} ${theme.spaces[3]} 0`};
    text-align: left;
    vertical-align: baseline;
  }

  td {
    border-top: 1px solid ${({ theme }) => theme.colors.neutral150};
  }

  /* Columns would be a few letters wide, so each row becomes a block, and each cell says what it is. */
  @media ${NARROW} {
    thead {
      clip-path: inset(50%);
      height: 1px;
      overflow: hidden;
      position: absolute;
      width: 1px;
    }

    &,
    tbody,
    tr,
    td {
      display: block;
    }

    tbody tr {
      border-top: 1px solid ${({ theme }) => theme.colors.neutral150};
      padding: ${({ theme }) => theme.spaces[2]} 0;
    }

    td {
      border: 0;
      padding: ${({ theme }) => theme.spaces[1]} 0;
    }

    td:empty {
      display: none;
    }

    td + td::before {
      color: ${({ theme }) => theme.colors.neutral600};
      content: attr(data-title);
      display: block;
      font-size: 1.1rem;
      font-weight: 600;
      line-height: 1.45;
      text-transform: uppercase;
    }
  }
`;

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  columns: readonly { title: string; width?: string; cell(row: Row): ReactNode }[];
}

export function DataTable<Row>({ label, rows, columns }: Props<Row>): ReactNode {
  return (
    <Table aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ title, width }) => (
            <th key={title} scope="col" style={{ width }}>
              <Typography variant="sigma" textColor="neutral600">
                {title}
              </Typography>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index}>
            {columns.map(({ title, cell }) => (
              <td key={title} data-title={title}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}
