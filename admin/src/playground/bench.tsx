/** One validator's request, and the verdict on it. */
import { Button, Flex } from '@strapi/design-system';
import { useFetchClient } from '@strapi/strapi/admin';
import { useEffect, useRef, useState, type FormEvent, type ReactNode } from 'react';
import { Card, Columns, Stack } from '../components/layout.js';
import { LeftOut } from '../components/left-out.js';
import { chip, Lines } from '../components/lines.js';
import { Note } from '../components/text.js';
import type { Outcome, Overview, TargetView, ValidatorView } from '../contract.js';
import { inLanguage } from '../language.js';
import { PLUGIN_ID } from '../plugin.js';
import { useRequest } from '../use-request.js';
import { EntryPicker } from './entry-picker.js';
import { JsonField, readJson, type Part } from './json-field.js';
import { leftOutOf } from './left-out.js';
import { FieldGrid, Select } from './select.js';
import { useDraft } from './use-draft.js';
import { Verdict } from './verdict.js';

interface Props extends Pick<Overview, 'locales' | 'mayLookUp'> {
  validator: ValidatorView;
  target: TargetView;
  /** Has the body to start from. */
  start?: Pick<ValidatorView, 'example' | 'exampleIsDraft' | 'exampleLacks'>;
}

const STATUSES = [
  ['published', 'Published'],
  ['draft', 'Draft'],
] as const;

function hintsOf({ wrapper }: TargetView): Partial<Record<Part, string>> {
  const unwrapped = wrapper === undefined ? '' : `, without the "${wrapper}" around them`;
  return {
    body: `The fields as JSON${unwrapped}. Ctrl+Enter validates.`,
    params: 'An "id" names the record that the request would update.',
  };
}

export function Bench({ validator, target, start, locales, mayLookUp }: Props): ReactNode {
  const { post } = useFetchClient();
  const [outcome, send] = useRequest<Outcome>();
  const { draft, change, flush } = useDraft(validator.id);
  const { type, takesEntry, reads } = target;

  const parts: Part[] = ['body', ...reads];
  const textOf = (part: Part): string =>
    draft[part] ?? JSON.stringify((part === 'body' && start?.example) || {}, null, 2);
  const read = parts.map((part) => ({ part, ...readJson(textOf(part), part) }));
  const choices = {
    documentId: takesEntry ? draft.documentId : undefined,
    locale: type?.localized ? draft.locale : undefined,
    status: type?.drafts ? (draft.status ?? (start?.exampleIsDraft && 'draft')) : undefined,
  };

  // A verdict is shown only beside the request that it is about.
  const request = JSON.stringify([target.id, choices, parts.map(textOf)]);
  const [submitted, setSubmitted] = useState<string>();
  const isSubmitted = submitted === request;
  const hasFlaw = read.some(({ flaw }) => flaw);

  // On a narrow screen the result is below the form.
  const result = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { top = 0 } = result.current?.getBoundingClientRect() ?? {};
    if (outcome.status === 'done' && top > window.innerHeight * 0.8)
      result.current?.scrollIntoView({ block: 'center' });
  }, [outcome]);

  function submit(event: FormEvent): void {
    event.preventDefault();
    flush();
    setSubmitted(request);
    if (hasFlaw) return;
    const values = Object.fromEntries(read.map(({ part, value }) => [part, value]));
    const trial = { validator: validator.id, target: target.id, ...choices, ...values };
    send(() => post<Outcome>(`/${PLUGIN_ID}/playground`, trial, inLanguage()));
  }

  const lacks = draft.body === undefined && start?.exampleLacks;
  return (
    <Columns $first="minmax(0, 1fr)">
      <Card as="form" aria-label="Request" onSubmit={submit} onBlur={flush}>
        {type && (takesEntry || type.localized || type.drafts) && (
          <FieldGrid>
            {takesEntry && (
              <EntryPicker
                key={type.uid}
                validator={validator.id}
                target={target}
                documentId={choices.documentId}
                onChange={(documentId) => change({ documentId })}
              />
            )}
            {type.localized && (
              <Select
                label="Locale"
                value={choices.locale ?? locales[0]}
                options={[...new Set(locales.concat(choices.locale ?? []))].map((code) => [code, code])}
                onChange={(locale) => change({ locale })}
              />
            )}
            {type.drafts && (
              <Select
                label="Status"
                value={choices.status ?? 'published'}
                options={STATUSES}
                onChange={(status) => change({ status })}
              />
            )}
          </FieldGrid>
        )}
        <Lines
          lines={[
            validator.routes.find(({ id }) => id === target.id)?.flags.map(chip),
            target.then?.runs && `What passes is then judged by ${target.then.validators.join(', ')}.`,
            lacks &&
              `No passing value could be made up or found for: ${lacks.map((field) => field || 'the body').join(', ')}.`,
          ]}
        />
        {read.map(({ part, flaw }) => (
          <JsonField
            key={part}
            part={part}
            text={textOf(part)}
            hint={hintsOf(target)[part]}
            flaw={isSubmitted ? flaw : undefined}
            onChange={(text) => change({ [part]: text })}
          />
        ))}
        <Flex gap={4}>
          <Button type="submit" shrink={0}>
            Validate
          </Button>
          <Note>Nothing is saved. {mayLookUp ? 'Lookups read the database.' : 'Your role may not run lookups.'}</Note>
        </Flex>
      </Card>
      <Card as="section" aria-label="Result" $gap={6}>
        <Stack ref={result} aria-live="polite">
          <Verdict outcome={isSubmitted && !hasFlaw ? outcome : { status: 'idle' }} />
        </Stack>
        <LeftOut items={leftOutOf(validator, target, mayLookUp)} />
      </Card>
    </Columns>
  );
}
