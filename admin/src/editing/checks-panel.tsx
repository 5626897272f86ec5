import { Button, Flex, Typography } from '@strapi/design-system';
import { useForm } from '@strapi/strapi/admin';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { useHref } from 'react-router-dom';
import { styled } from 'styled-components';
import { Stack } from '../components/layout.js';
import { Note } from '../components/text.js';
import type { Checks, Phrases, Problem } from '../contract.js';
import { EntryList } from './entry-list.js';
import { useTarget, type DocumentProps, type Target } from './form.js';
import { useGoToField } from './go-to-field.js';
import { revise } from './revision.js';
import { loadSetup, usePhrasesFor, useSetup, WITHOUT_SETUP } from './setup.js';
import { useChecks } from './use-checks.js';

type Tone = 'danger' | 'warning' | 'neutral';

const Item = styled.button<{ $tone: Tone }>`
  background: none;
  border: 0;
  border-left: 3px solid ${({ theme, $tone }) => theme.colors[`${$tone}500`]};
  border-radius: 0 ${({ theme }) => `${theme.borderRadius} ${theme.borderRadius}`} 0;
  display: flex;
  flex-direction: column;
  padding: ${({ theme }) => `${theme.spaces[1]} ${theme.spaces[2]}`};
  text-align: left;
  width: 100%;

  &:is(button):hover {
    cursor: pointer;
    background: ${({ theme }) => theme.colors.neutral100};
  }
`;

function Line({ problem, tone }: { problem: Problem; tone: Tone }): ReactNode {
  const [goTo, base] = [useGoToField(), useHref('/')];
  const { place, message, path, entries = [] } = problem;
  const text = (
    <>
      {place && (
        <Typography variant="pi" textColor="neutral600">
          {place}
        </Typography>
      )}
      <Typography textColor="neutral800">{message}</Typography>
    </>
  );
  // What is about the whole entry leads to no field.
  return path.length > 0 ? (
    <Item type="button" $tone={tone} onClick={() => goTo(problem)}>
      {text}
    </Item>
  ) : (
    <Item as="div" $tone={tone}>
      {text}
      {entries.length > 0 && <EntryList label={message} entries={entries} base={base} />}
    </Item>
  );
}

function Group({ title, tone, problems = [] }: { title: string; tone: Tone; problems?: Problem[] }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <Stack $gap={2}>
      <Typography tag="h3" variant="omega" fontWeight="bold" textColor={`${tone}600`}>
        {title}
      </Typography>
      <Stack as="ul" aria-label={title} $gap={2}>
        {problems.map((problem, index) => (
          <li key={index}>
            <Line problem={problem} tone={tone} />
          </li>
        ))}
      </Stack>
    </Stack>
  );
}

function Failure({
  phrases,
  onRetry,
}: {
  phrases: Pick<Phrases, 'checkFailed' | 'retry'>;
  onRetry(): void;
}): ReactNode {
  return (
    <Flex direction="column" alignItems="flex-start" gap={2}>
      <Typography role="status">{phrases.checkFailed}</Typography>
      <Button type="button" variant="tertiary" onClick={onRetry}>
        {phrases.retry}
      </Button>
    </Flex>
  );
}

/** The furthest button that would go through, if one would. `isIdle` says that there is nothing to save or publish. */
function readiness({ save, publish, maySave, mayPublish }: Checks, isIdle: boolean): keyof Phrases | undefined {
  if (save.length > 0) return undefined;
  if (isIdle) return publish?.length ? undefined : 'nothingToFix';
  if (mayPublish && publish?.length === 0) return 'readyToPublish';
  return maySave ? 'readyToSave' : undefined;
}

interface Props {
  target: Target;
  /** The entry is not stored yet, or is published as it is stored. */
  isSettled: boolean;
  phrases: Phrases;
  onForbidden(target: Target): void;
}

function Verdict({ target, isSettled, phrases, onForbidden }: Props): ReactNode {
  const { checks, status } = useChecks(target);
  const modified = useForm('Checks', (form) => form.modified);
  useEffect(() => {
    if (status === 'forbidden') onForbidden(target);
  }, [status, target, onForbidden]);

  if (status === 'failed') return <Failure phrases={phrases} onRetry={revise} />;
  if (!checks) return <Note>{phrases.checking}</Note>;

  const { save, publish, warnings, unsure } = checks;
  const ready = readiness(checks, isSettled && !modified);
  const isCurrent = status === 'done';
  return (
    <Stack role="group" aria-label={phrases.checks} aria-live="polite" aria-busy={!isCurrent} style={{ width: '100%' }}>
      {ready && (
        <Typography fontWeight="bold" textColor={isCurrent ? 'success600' : 'neutral600'}>
          {phrases[isCurrent ? ready : 'checking']}
        </Typography>
      )}
      {ready && unsure && <Note>{phrases.unsure}</Note>}
      <Group title={phrases.fixToSave} tone="danger" problems={save} />
      <Group title={phrases.fixToPublish} tone="warning" problems={publish} />
      <Group title={phrases.warnings} tone="neutral" problems={warnings} />
    </Stack>
  );
}

/** A side panel of the edit view. Strapi compares what this returns in depth, so it does not change with the form. */
export function ChecksPanel(props: DocumentProps): { title: string; content: ReactNode } | null {
  const target = useTarget(props);
  const phrases = usePhrasesFor(props.model);
  const [forbidden, setForbidden] = useState<Target>();
  const shown = props.activeTab !== 'published' && forbidden !== target;
  const isSettled = !target.clone && (props.document?.status ?? 'published') === 'published';
  const setup = useSetup();
  const closed = typeof setup === 'object' && setup.develop?.closed.includes(props.model) ? setup.phrases : undefined;
  return useMemo(() => {
    if (closed)
      return { title: closed.checks, content: <Typography textColor="danger600">{closed.closed}</Typography> };
    if (!phrases || !shown) return null;
    if (phrases === 'failed')
      return { title: WITHOUT_SETUP.checks, content: <Failure phrases={WITHOUT_SETUP} onRetry={loadSetup} /> };
    const content = <Verdict target={target} isSettled={isSettled} phrases={phrases} onForbidden={setForbidden} />;
    return { title: phrases.checks, content };
  }, [phrases, closed, shown, target, isSettled]);
}
