import { Box, Button, Typography } from '@strapi/design-system';
import { useEffect, type MouseEvent, type ReactNode } from 'react';
import { useHref } from 'react-router-dom';
import { Stack } from '../components/layout.js';
import { Note } from '../components/text.js';
import type { Selection } from '../contract.js';
import { EntryList } from './entry-list.js';
import { revise, revision } from './revision.js';
import { checkSelection, verdict } from './selection.js';
import { loadSetup, usePhrasesFor, WITHOUT_SETUP } from './setup.js';
import { useStore } from './store.js';

function Banner({ tone, children }: { tone: 'danger' | 'warning' | 'neutral'; children: ReactNode }): ReactNode {
  return (
    <Box
      role="status"
      background={`${tone}100`}
      paddingLeft={7}
      padding={4}
      maxHeight="35vh"
      overflow="auto"
      shrink={0}
    >
      <Stack $gap={2}>{children}</Stack>
    </Box>
  );
}

function Failure({ text, retry, onRetry }: { text: string; retry: string; onRetry(): void }): ReactNode {
  return (
    <Banner tone="warning">
      <Typography>{text}</Typography>
      <Button type="button" variant="tertiary" onClick={onRetry} style={{ alignSelf: 'flex-start' }}>
        {retry}
      </Button>
    </Banner>
  );
}

function Verdict({ selection }: { selection: Selection }): ReactNode {
  const [phrases, base, stored] = [usePhrasesFor(selection.uid), useHref('/'), useStore(revision)];
  const { status, entries } = useStore(verdict);
  const isEnforced = typeof phrases === 'object';
  useEffect(() => void (isEnforced && checkSelection(selection, stored)), [isEnforced, selection, stored]);

  if (!phrases) return null;
  if (phrases === 'failed')
    return <Failure text={WITHOUT_SETUP.selectionFailed} retry={WITHOUT_SETUP.retry} onRetry={loadSetup} />;
  if (status === 'failed') return <Failure text={phrases.selectionFailed} retry={phrases.retry} onRetry={revise} />;
  if (entries.length === 0) {
    return status === 'checking' ? (
      <Banner tone="neutral">
        <Note>{phrases.checking}</Note>
      </Banner>
    ) : null;
  }
  const title = status === 'refused' ? phrases.nonePublished : phrases.fixToPublish;
  return (
    <Banner tone="danger">
      <Typography tag="h3" fontWeight="bold" textColor="danger700">
        {title}
      </Typography>
      <Typography textColor="neutral800">{phrases.willBeRefused}</Typography>
      <EntryList label={title} entries={entries} base={base} uid={selection.uid} />
    </Banner>
  );
}

/** The dialog's "Refresh" is known only as one of its buttons. A checkbox is a button too, and so is one in its confirmation. */
function onClick({ target, currentTarget }: MouseEvent): void {
  const button = target instanceof Element ? target.closest('button:not([role=checkbox])') : null;
  if (button && currentTarget.contains(button)) revise();
}

/** Strapi's dialog knows only the schema, and its rows cannot be corrected. What the rules say is put above it. */
export function PublishingDialog({ selection, children }: { selection: Selection; children: ReactNode }): ReactNode {
  return (
    <>
      <Verdict selection={selection} />
      <div style={{ display: 'contents' }} onClickCapture={onClick}>
        {children}
      </div>
    </>
  );
}
