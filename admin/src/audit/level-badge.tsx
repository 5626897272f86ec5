import { Badge } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { LEVELS, type Line } from './filters.js';

export function LevelBadge({ level }: Pick<Line, 'level'>): ReactNode {
  const color = level === 'error' ? 'danger' : 'warning';
  return (
    <Badge inline size="S" backgroundColor={`${color}100`} textColor={`${color}700`} style={{ whiteSpace: 'nowrap' }}>
      {LEVELS[level]}
    </Badge>
  );
}
