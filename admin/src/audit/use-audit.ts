import { getFetchClient } from '@strapi/strapi/admin';
import { useEffect, useRef, useState } from 'react';
import type { AuditedType, AuditSlice } from '../contract.js';
import { inLanguage } from '../language.js';
import { PLUGIN_ID } from '../plugin.js';
import { noFindings, withSlice, type Findings } from './findings.js';

/** Past this many entries of one type, only the counts grow. */
export const MOST_LINKS = 1000;

interface AuditState {
  status: 'idle' | 'running' | 'done' | 'stopped' | 'failed';
  found: Findings[];
  failure?: string;
}

/** Asks for a slice at a time, so that no request is long and leaving the page ends the work. */
export function useAudit(): AuditState & { start(): void; stop(): void } {
  const [state, setState] = useState<AuditState>({ status: 'idle', found: [] });
  const running = useRef<AbortController>(undefined);
  const stop = (): void => running.current?.abort();
  useEffect(() => stop, []);

  async function start(): Promise<void> {
    const { signal } = (running.current = new AbortController());
    const get = async <Data>(path: string, params?: object): Promise<Data> =>
      (await getFetchClient().get<Data>(`/${PLUGIN_ID}/${path}`, { ...inLanguage(), params, signal })).data;

    let found: Findings[] = [];
    setState({ status: 'running', found });
    try {
      found = (await get<AuditedType[]>('audit')).map(noFindings);
      for (let findings of found) {
        const { uid } = findings.type;
        for (let after: number | undefined = 0; after !== undefined;) {
          const links = MOST_LINKS - findings.entries.length;
          const slice: AuditSlice = await get<AuditSlice>(`audit/${uid}`, { after, links });
          findings = withSlice(findings, slice);
          found = found.map((each) => (each.type.uid === uid ? findings : each));
          after = slice.next;
          setState({ status: 'running', found });
        }
      }
      setState({ status: 'done', found });
    } catch (error) {
      const failure = error instanceof Error ? error.message : String(error);
      setState(signal.aborted ? { status: 'stopped', found } : { status: 'failed', found, failure });
    }
  }

  return { ...state, start, stop };
}
