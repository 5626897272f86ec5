/** What the plugin adds to the Content Manager. */
import type { StrapiApp } from '@strapi/strapi/admin';
import { useRef, type ReactNode } from 'react';
import type { Selection } from '../contract.js';
import { attempts, watchShortcuts } from './attempts.js';
import { ChecksPanel } from './checks-panel.js';
import { useTarget, type DocumentProps } from './form.js';
import { Notices } from './notices.js';
import { useOneRound } from './one-round.js';
import { PublishingDialog } from './publishing-dialog.js';
import { forgetSelection } from './selection.js';
import { usePhrasesFor } from './setup.js';
import { useLiveErrors } from './use-live-errors.js';
import { adjustWrites } from './writes.js';

/** The description of a button. */
interface Description {
  actionType?: string;
  variant?: string;
  onClick?(event: { detail?: number }): unknown;
  dialog?: { type?: string; content?: ReactNode | ((props: object) => ReactNode) };
}

/** A component that returns one. */
type Action<Props> = ((props: Props) => Description | null) & { type?: string };

type DocumentAction = Action<DocumentProps>;
type BulkAction = Action<{ model: string; documents: { documentId: string; locale?: string | null }[] }>;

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
    const isBusy = useRef(false);
    // The button is disabled too late for the second click of a pair, which would save a new entry once more.
    async function onClick(event: { detail?: number }): Promise<unknown> {
      if (isBusy.current || (event?.detail ?? 0) > 1) return true;
      attempts.begin(intent);
      isBusy.current = true;
      try {
        return await action?.onClick?.(event);
      } finally {
        isBusy.current = false;
      }
    }
    return action && { ...action, onClick };
  };
  return Object.assign(Noting, Original);
}

/** `selectionOf` gives what the action's dialog offers to publish, if that is what it is for. */
function checkingDialog<Props>(
  Original: Action<Props>,
  selectionOf: (props: Props, action: Description) => Selection | undefined,
): Action<Props> {
  const Checking: Action<Props> = (props) => {
    const action = Original(props);
    const Content = action?.dialog?.content;
    const selection = action && selectionOf(props, action);
    if (!selection || typeof Content !== 'function') return action;
    const content = (given: object): ReactNode => (
      <PublishingDialog selection={selection}>
        <Content {...given} />
      </PublishingDialog>
    );
    return { onClick: forgetSelection, ...action, dialog: { ...action.dialog, content } };
  };
  return Object.assign(Checking, Original);
}

const ofRows = (Original: BulkAction): BulkAction =>
  checkingDialog(Original, ({ model: uid, documents }, { actionType }) => {
    const [documentIds, locale] = [documents.map(({ documentId }) => documentId), documents[0]?.locale ?? undefined];
    return actionType === 'publish' ? { uid, documentIds, locale } : undefined;
  });

/** "Publish multiple locales" has no type. It is the one such action whose dialog is not in the colour of danger. */
const ofLocales = (Original: DocumentAction): DocumentAction =>
  Original.type !== undefined
    ? Original
    : checkingDialog(Original, ({ model: uid, documentId, document }, { variant, dialog }) => {
        const id = documentId ?? document?.documentId;
        const isIt = variant === 'secondary' && dialog?.type === 'modal' && document?.locale;
        return isIt && id ? { uid, documentIds: [id], locale: '*' } : undefined;
      });

/** No button: an action is the one way into the forms of the preview and the relation modal, which have no panels. */
const FormErrors = Object.assign(
  (props: DocumentProps): null => {
    const [target, isEnforced] = [useTarget(props), typeof usePhrasesFor(props.model) === 'object'];
    useOneRound(target, isEnforced);
    useLiveErrors(target, isEnforced);
    return null;
  },
  { position: ['panel', 'preview', 'relation-modal'] },
);

const NoticesAction = Object.assign(() => Notices(), { position: ['panel', 'preview', 'table-row'] });

export function extendContentManager(app: Pick<StrapiApp, 'getPlugin'>): void {
  const apis = app.getPlugin('content-manager')?.apis as unknown as ContentManagerApis;
  adjustWrites();
  watchShortcuts();
  // The first panel has the buttons that the checks are about.
  apis.addEditViewSidePanel((panels) => [...panels.slice(0, 1), ChecksPanel, ...panels.slice(1)]);
  apis.addDocumentAction((actions) => [...actions.map(notingAttempts).map(ofLocales), FormErrors, NoticesAction]);
  apis.addBulkAction((actions) => actions.map(ofRows));
}
