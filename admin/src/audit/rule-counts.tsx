import { Typography } from '@strapi/design-system';
import { useState, type ReactNode } from 'react';
import { styled } from 'styled-components';
import { DataTable } from '../components/data-table.js';
import { Chip, Code, Note } from '../components/text.js';
import type { Line, Row } from './filters.js';
import { LevelBadge } from './level-badge.js';
import { figure } from './results.js';

/** The keys of a JSON field can make as many fields as there are entries. */
const MOST_SHOWN = 100;

interface RuleCount extends Pick<Line, 'field' | 'rule' | 'level'> {
  typeName: string;
  entries: number;
}

/** An entry that fails one rule in several items of a list, or in both versions, counts once. */
function countRules(rows: readonly Row[]): RuleCount[] {
  const counts = new Map<string, RuleCount>();
  for (const { type, lines } of rows) {
    const seen = new Set<string>();
    for (const { field: path, rule, level } of lines) {
      const field = path.replace(/\.\d+(?=\.|$)/g, '.*');
      const key = JSON.stringify([type.uid, field, rule, level]);
      const entries = (counts.get(key)?.entries ?? 0) + 1;
      if (!seen.has(key)) counts.set(key, { typeName: type.name, field, rule, level, entries });
      seen.add(key);
    }
  }
  return [...counts.values()].sort((a, b) => a.level.localeCompare(b.level) || b.entries - a.entries);
}

const COLUMNS = [
  { title: 'Content type', cell: ({ typeName }: RuleCount) => <Typography>{typeName}</Typography> },
  { title: 'Field', cell: ({ field }: RuleCount) => <Code>{field}</Code> },
  { title: 'Rule', cell: ({ rule }: RuleCount) => <Chip>{rule}</Chip> },
  { title: 'Level', cell: ({ level }: RuleCount) => <LevelBadge level={level} /> },
  { title: 'Entries', cell: ({ entries }: RuleCount) => <Typography>{figure(entries)}</Typography> },
];

const Summary = styled.summary`
  color: ${({ theme }) => theme.colors.primary600};
  cursor: pointer;
  font-size: 1.4rem;
`;

export function RuleCounts({ rows }: { rows: readonly Row[] }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const counts = isOpen ? countRules(rows) : [];
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <Summary>Counts by rule</Summary>
      {isOpen && <DataTable label="Rules" rows={counts.slice(0, MOST_SHOWN)} columns={COLUMNS} />}
      {counts.length > MOST_SHOWN && <Note>{`The first ${MOST_SHOWN} of ${figure(counts.length)} are shown.`}</Note>}
    </details>
  );
}
