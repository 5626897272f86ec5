import { Button, Field, Flex, SingleSelect, SingleSelectOption } from '@strapi/design-system';
import { useFetchClient } from '@strapi/strapi/admin';
import { useState, type FormEvent, type ReactNode } from 'react';
import { Card, Columns, Stack } from '../components/layout.js';
import { Note } from '../components/text.js';
import type { Outcome, ValidatorView } from '../contract.js';
import { usePlace } from '../place.js';
import { PLUGIN_ID } from '../plugin.js';
import { useRequest } from '../use-request.js';
import { JsonField, readJson, type Part } from './json-field.js';
import { Verdict } from './verdict.js';

interface Props {
  validators: ValidatorView[];
  chosen: ValidatorView;
  mayLookUp: boolean;
}

export function Playground({ validators, chosen, mayLookUp }: Props): ReactNode {
  const [, go] = usePlace();
  return (
    <Stack $gap={6}>
      <Field.Root name="validator" maxWidth="60rem">
        <Field.Label>Validator</Field.Label>
        <SingleSelect value={chosen.id} onChange={(id: string | number) => go({ validator: String(id) })}>
          {validators.map(({ id }) => (
            <SingleSelectOption key={id} value={id}>
              {id}
            </SingleSelectOption>
          ))}
        </SingleSelect>
      </Field.Root>
      <Bench key={chosen.id} validator={chosen} mayLookUp={mayLookUp} />
    </Stack>
  );
}

function Bench({ validator, mayLookUp }: { validator: ValidatorView; mayLookUp: boolean }): ReactNode {
  const { post } = useFetchClient();
  const [outcome, send] = useRequest<Outcome>();
  const [texts, setTexts] = useState<Partial<Record<Part, string>>>({
    body: JSON.stringify(validator.example, null, 2),
  });
  const [flaws, setFlaws] = useState<Partial<Record<Part, string>>>({});
  const parts: Part[] = ['body', ...validator.reads];
  const textOf = (part: Part): string => texts[part] ?? '{}';

  function submit(event: FormEvent): void {
    event.preventDefault();
    const read = parts.map((part) => ({ part, ...readJson(textOf(part), part) }));
    setFlaws(Object.fromEntries(read.map(({ part, flaw }) => [part, flaw])));
    if (read.some(({ flaw }) => flaw)) return;
    const trial = { validator: validator.id, ...Object.fromEntries(read.map(({ part, value }) => [part, value])) };
    send(() => post<Outcome>(`/${PLUGIN_ID}/playground`, trial));
  }

  return (
    <Columns $first="minmax(0, 1fr)">
      <Card as="form" aria-label="Request" onSubmit={submit}>
        {parts.map((part) => (
          <JsonField
            key={part}
            part={part}
            text={textOf(part)}
            flaw={flaws[part]}
            onChange={(text) => setTexts({ ...texts, [part]: text })}
          />
        ))}
        <Flex gap={4}>
          <Button type="submit" shrink={0}>
            Validate
          </Button>
          <Note>Nothing is saved. {mayLookUp ? 'Lookups read the database.' : 'Your role may not run lookups.'}</Note>
        </Flex>
      </Card>
      <Card as="section" aria-label="Result" aria-live="polite">
        <Verdict outcome={Object.values(flaws).some(Boolean) ? { status: 'idle' } : outcome} />
      </Card>
    </Columns>
  );
}
