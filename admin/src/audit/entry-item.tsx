import { Button, Flex, Link, Typography } from '@strapi/design-system';
import { useRef, type ReactNode } from 'react';
import { Link as RouterLink } from 'react-router-dom';
import { styled } from 'styled-components';
import { Stack } from '../components/layout.js';
import { Note } from '../components/text.js';
import { addressOfRow } from './address.js';
import { Age } from './age.js';
import { adviceFor, OUTCOMES, STATUSES, VERSIONS, type Line, type Row } from './filters.js';
import { LevelBadge } from './level-badge.js';
import { useRecheck } from './use-recheck.js';

const Layout = styled.li`
  align-items: start;
  border-top: 1px solid ${({ theme }) => theme.colors.neutral150};
  display: grid;
  gap: ${({ theme }) => `${theme.spaces[2]} ${theme.spaces[4]}`};
  grid-template-columns: minmax(0, 1fr);
  justify-items: start;
  padding: ${({ theme }) => theme.spaces[3]} 0;

  @media (min-width: 800px) {
    grid-template-columns: minmax(0, 2fr) minmax(0, 3fr) auto;
  }
`;

const ProblemLine = ({ level, version, field, rule, message }: Line): ReactNode => (
  <div>
    <Typography tag="p">{message}</Typography>
    <Flex gap={2} alignItems="baseline">
      <LevelBadge level={level} />
      <Note>{[VERSIONS[version], field, rule].filter(Boolean).join(' · ')}</Note>
    </Flex>
  </div>
);

function Problems(row: Row): ReactNode {
  const { recheck } = row.item;
  if (recheck && recheck.outcome !== 'faulty')
    return (
      <Typography textColor={recheck.outcome === 'fixed' ? 'success600' : 'neutral600'}>
        {OUTCOMES[recheck.outcome]}
      </Typography>
    );
  const advice = adviceFor(row);
  return (
    <>
      {row.lines.map((line, index) => (
        <ProblemLine key={index} {...line} />
      ))}
      {advice && <Note>{advice}</Note>}
    </>
  );
}

export function EntryItem(row: Row): ReactNode {
  const { item, type } = row;
  const { title, documentId, locale, status, recheck } = item;
  const link = useRef<HTMLAnchorElement>(null);
  const { check, noteOpened, isChecking, failure } = useRecheck(item, () => link.current?.focus());
  return (
    <Layout>
      <Stack $gap={1}>
        <div>
          <Link ref={link} tag={RouterLink} to={addressOfRow(row)} onClick={noteOpened} onAuxClick={noteOpened}>
            {title}
          </Link>
        </div>
        <Note>{[type.name, locale, STATUSES[status], documentId].filter(Boolean).join(' · ')}</Note>
      </Stack>
      <Stack $gap={2} aria-live="polite">
        <Problems {...row} />
        {failure !== undefined ? (
          <Typography variant="pi" textColor="danger600">{`It could not be checked again: ${failure}`}</Typography>
        ) : isChecking ? (
          <Note>Checking…</Note>
        ) : (
          recheck && (
            <Note>
              Checked again <Age since={recheck.at} />.
            </Note>
          )
        )}
      </Stack>
      <Button variant="tertiary" aria-label={`Check again: ${title}`} aria-disabled={isChecking} onClick={check}>
        Check again
      </Button>
    </Layout>
  );
}
