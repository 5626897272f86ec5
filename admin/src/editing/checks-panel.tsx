import { Button, Flex, Typography } from '@strapi/design-system';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { styled } from 'styled-components';
import { Stack } from '../components/layout.js';
import { Note } from '../components/text.js';
import type { Phrases, Problem } from '../contract.js';
import { useTarget, type DocumentProps, type Target } from './form.js';
import { useGoToField } from './go-to-field.js';
import { usePhrasesFor } from './setup.js';
import { useChecks } from './use-checks.js';

type Tone = 'danger' | 'warning' | 'neutral';

const Item = styled.button<{ $tone: Tone }>`
  background: none;
  border: 0;
  border-left: 3px solid ${({ theme, $tone }) => theme.colors[`${$tone}500`]};
  border-radius: 0 ${({ theme }) => `${theme.borderRadius} ${theme.borderRadius}`} 0;
  cursor: pointer;
  display: flex;
  flex-direction: column;
  padding: ${({ theme }) => `${theme.spaces[1]} ${theme.spaces[2]}`};
  text-align: left;
  width: 100%;

  &:hover {
    background: ${({ theme }) => theme.colors.neutral100};
  }
`;

function Group({ title, tone, problems = [] }: { title: string; tone: Tone; problems?: Problem[] }): ReactNode {
  const goTo = useGoToField();
  if (problems.length === 0) return null;
  return (
    <Stack $gap={2}>
      <Typography tag="h3" variant="omega" fontWeight="bold" textColor={`${tone}600`}>
        {title}
      </Typography>
      <Stack as="ul" aria-label={title} $gap={2}>
        {problems.map((problem, index) => (
          <li key={index}>
            <Item type="button" $tone={tone} onClick={() => goTo(problem)}>
              {problem.place && (
                <Typography variant="pi" textColor="neutral600">
                  {problem.place}
                </Typography>
              )}
              <Typography textColor="neutral800">{problem.message}</Typography>
            </Item>
          </li>
        ))}
      </Stack>
    </Stack>
  );
}

interface Props {
  target: Target;
  savedAt: string | undefined;
  phrases: Phrases;
  onForbidden(target: Target): void;
}

function Checks({ target, savedAt, phrases, onForbidden }: Props): ReactNode {
  const { checks, status, retry } = useChecks(target, savedAt);
  useEffect(() => {
    if (status === 'forbidden') onForbidden(target);
  }, [status, target, onForbidden]);

  if (status === 'failed') {
    return (
      <Flex direction="column" alignItems="flex-start" gap={2}>
        <Typography role="status">{phrases.checkFailed}</Typography>
        <Button type="button" variant="tertiary" onClick={retry}>
          {phrases.retry}
        </Button>
      </Flex>
    );
  }
  if (!checks) return <Note>{phrases.checking}</Note>;

  const { save, publish, warnings } = checks;
  return (
    <Stack
      role="group"
      aria-label={phrases.checks}
      aria-live="polite"
      aria-busy={status === 'checking'}
      style={{ width: '100%' }}
    >
      {save.length === 0 && (
        <Typography fontWeight="bold" textColor="success600">
          {publish?.length === 0 ? phrases.readyToPublish : phrases.readyToSave}
        </Typography>
      )}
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
  const savedAt = props.document?.updatedAt;
  return useMemo(() => {
    if (!phrases || !shown) return null;
    const content = <Checks target={target} savedAt={savedAt} phrases={phrases} onForbidden={setForbidden} />;
    return { title: phrases.checks, content };
  }, [phrases, shown, target, savedAt]);
}
