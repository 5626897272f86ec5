import { Box, Button, EmptyStateLayout, Tabs } from '@strapi/design-system';
import { Layouts, Page, useFetchClient } from '@strapi/strapi/admin';
import { useCallback, useEffect, useRef, type ReactNode } from 'react';
import { styled } from 'styled-components';
import { Audit } from './audit/audit.js';
import { NARROW } from './components/layout.js';
import type { Overview } from './contract.js';
import { inLanguage } from './language.js';
import { MistakeList } from './mistakes.js';
import { tabOf, usePlace, type Place } from './place.js';
import { Playground } from './playground/playground.js';
import { MAY_READ, PLUGIN_ID, TITLE } from './plugin.js';
import { Routes } from './routes/routes.js';
import { useRequest } from './use-request.js';
import { Validators } from './validators/validators.js';

const TabList = styled(Tabs.List)`
  @media ${NARROW} {
    flex-wrap: wrap;

    [role='tab'] {
      padding-inline: ${({ theme }) => theme.spaces[2]};
    }
  }
`;

export default function ValidatorPage(): ReactNode {
  return (
    <Page.Protect permissions={MAY_READ}>
      <Page.Title>{TITLE}</Page.Title>
      <Loaded />
    </Page.Protect>
  );
}

function Loaded(): ReactNode {
  const { get } = useFetchClient();
  const [overview, send] = useRequest<Overview>();
  const load = useCallback(() => send(() => get<Overview>(`/${PLUGIN_ID}/overview`, inLanguage())), [get, send]);
  useEffect(() => void load(), [load]);

  if (overview.status === 'failed') {
    const retry = <Button onClick={load}>Try again</Button>;
    return <Page.Error content={`The validators could not be loaded: ${overview.message}`} action={retry} />;
  }
  if (overview.status !== 'done') return <Page.Loading>Loading the validators.</Page.Loading>;
  return (
    <Page.Main>
      <Layouts.Header title={TITLE} subtitle="What this project checks, and where. Nothing here changes any data." />
      <Layouts.Content>
        <MistakeList />
        <Sections {...overview.data} />
      </Layouts.Content>
    </Page.Main>
  );
}

function Sections({ validators, routes, otherRoutes = [], ...settings }: Overview): ReactNode {
  const [place, go] = usePlace();
  const chosen = place.validator === undefined ? validators[0] : validators.find(({ id }) => id === place.validator);
  const hasAny = validators.length > 0;
  const none = <EmptyStateLayout content="No validators yet. Write one in src/api/NAME/config/validators.json." />;

  // A link that leads to another tab vanishes with its own, and would take the keyboard's place with it.
  const tabs = useRef<HTMLDivElement>(null);
  const shown = useRef(place.tab);
  useEffect(() => {
    if (shown.current !== place.tab) tabs.current?.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
    shown.current = place.tab;
  }, [place.tab]);

  // These stay mounted, so that a look at the rules does not lose what was typed or found.
  const kept = (value: Place['tab']) =>
    ({ value, forceMount: true, style: place.tab === value ? undefined : { display: 'none' } }) as const;

  return (
    <Tabs.Root variant="simple" value={place.tab} onValueChange={(tab: string) => go({ tab: tabOf(tab) })}>
      <TabList ref={tabs} aria-label="Sections">
        <Tabs.Trigger value="validators">Validators</Tabs.Trigger>
        <Tabs.Trigger value="routes">Routes</Tabs.Trigger>
        <Tabs.Trigger value="playground">Playground</Tabs.Trigger>
        <Tabs.Trigger value="audit">Audit</Tabs.Trigger>
      </TabList>
      <Box paddingTop={6}>
        <Tabs.Content value="validators">
          {hasAny ? <Validators validators={validators} chosen={chosen} /> : none}
        </Tabs.Content>
        <Tabs.Content value="routes">
          <Routes routes={[...routes, ...otherRoutes]} />
        </Tabs.Content>
        <Tabs.Content {...kept('playground')}>
          {hasAny ? <Playground validators={validators} chosen={chosen} {...settings} /> : none}
        </Tabs.Content>
        <Tabs.Content {...kept('audit')}>
          <Audit />
        </Tabs.Content>
      </Box>
    </Tabs.Root>
  );
}
