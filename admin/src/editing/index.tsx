/** What the plugin adds to the Content Manager. */
import type { StrapiApp } from '@strapi/strapi/admin';
import type { ReactNode } from 'react';
import { attempts, watchShortcuts } from './attempts.js';
import { bulkRefusals } from './bulk-refusals.js';
import { ChecksPanel } from './checks-panel.js';
import type { DocumentProps } from './form.js';
import { useOneRound } from './one-round.js';
import { RefusedEntries } from './refused-entries.js';
import { adjustWrites } from './writes.js';

/** A component that returns the description of a button. */
type Action<Props, Description> = ((props: Props) => Description | null) & { type?: string };

type DocumentAction = Action<DocumentProps, { onClick?(event: unknown): unknown }>;
type BulkAction = Action<
  { model: string },
  { actionType?: string; dialog?: { content?: ReactNode | ((props: object) => ReactNode) } }
>;

interface ContentManagerApis {
  addEditViewSidePanel(change: (panels: unknown[]) => unknown[]): void;
  addDocumentAction(change: (actions: DocumentAction[]) => DocumentAction[]): void;
  addBulkAction(change: (actions: BulkAction[]) => BulkAction[]): void;
}

function notingAttempts(Original: DocumentAction): DocumentAction {
  if (Original.type !== 'update' && Original.type !== 'publish') return Original;
  const intent = Original.type === 'update' ? 'save' : 'publish';
  const Noting: DocumentAction = (props) => {
    const action = Original(props);
    function onClick(event: unknown): unknown {
      attempts.begin(intent);
      return action?.onClick?.(event);
    }
    return action && { ...action, onClick };
  };
  return Object.assign(Noting, Original);
}

/** No button: an action is the one way into the forms of the preview and the relation modal, which have no panels. */
const OneRound = Object.assign(
  (props: DocumentProps): null => {
    useOneRound(props);
    return null;
  },
  { position: ['panel', 'preview', 'relation-modal'] },
);

function listingRefusals(Original: BulkAction): BulkAction {
  const Listing: BulkAction = (props) => {
    const action = Original(props);
    const Content = action?.dialog?.content;
    if (action?.actionType !== 'publish' || typeof Content !== 'function') return action;
    const content = (given: object): ReactNode => (
      <>
        <RefusedEntries uid={props.model} />
        <Content {...given} />
      </>
    );
    const onClick = (): void => bulkRefusals.set([]);
    return { onClick, ...action, dialog: { ...action.dialog, content } };
  };
  return Object.assign(Listing, Original);
}

export function extendContentManager(app: Pick<StrapiApp, 'getPlugin'>): void {
  const apis = app.getPlugin('content-manager')?.apis as unknown as ContentManagerApis;
  adjustWrites();
  watchShortcuts();
  // The first panel has the buttons that the checks are about.
  apis.addEditViewSidePanel((panels) => [...panels.slice(0, 1), ChecksPanel, ...panels.slice(1)]);
  apis.addDocumentAction((actions) => [...actions.map(notingAttempts), OneRound]);
  apis.addBulkAction((actions) => actions.map(listingRefusals));
}
