import { Field, TextInput } from '@strapi/design-system';
import { useFetchClient } from '@strapi/strapi/admin';
import { useEffect, useState, type ChangeEvent, type ReactNode } from 'react';
import type { EntryChoice, TargetView } from '../contract.js';
import { queryOf } from '../place.js';
import { PLUGIN_ID } from '../plugin.js';
import { useRequest } from '../use-request.js';
import { Select } from './select.js';

/** No `documentId` is like it. */
const NONE = '*';

const TYPING_PAUSE = 300;

interface Props {
  validator: string;
  target: TargetView;
  documentId: string | undefined;
  onChange(documentId: string | undefined): void;
}

/** Offers the latest entries that the viewer may read, or those that a search finds. */
export function EntryPicker({ validator, target, documentId, onChange }: Props): ReactNode {
  const { get } = useFetchClient();
  const [search, setSearch] = useState('');
  const [answer, send] = useRequest<EntryChoice[]>();
  const [entries, setEntries] = useState<EntryChoice[]>([]);
  if (answer.status === 'done' && answer.data !== entries) setEntries(answer.data);

  const address = `/${PLUGIN_ID}/playground/entries?${queryOf({ validator, target: target.id, documentId, search })}`;
  useEffect(() => {
    const timer = setTimeout(() => send(() => get<EntryChoice[]>(address)), search === '' ? 0 : TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [address, search, get, send]);

  const titles = new Map(entries.map((entry) => [entry.documentId, entry.title]));
  if (documentId !== undefined && !titles.has(documentId)) titles.set(documentId, documentId);
  const found = answer.status === 'done' && search !== '' ? `${entries.length} in the list` : undefined;
  return (
    <>
      <Select
        label="Stored entry"
        value={documentId ?? NONE}
        options={[[NONE, target.kind === 'write' ? 'None: create a new one' : 'None'], ...titles]}
        error={answer.status === 'failed' ? `The entries could not be loaded: ${answer.message}` : undefined}
        onChange={(picked) => onChange(picked === NONE ? undefined : picked)}
      />
      {!target.type?.single && (
        <Field.Root name="find" hint={found}>
          <Field.Label>Find by title or id</Field.Label>
          <TextInput
            value={search}
            onChange={(event: ChangeEvent<HTMLInputElement>) => setSearch(event.target.value)}
          />
          <Field.Hint />
        </Field.Root>
      )}
    </>
  );
}
