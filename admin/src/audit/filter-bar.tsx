import { Field, Searchbar, SingleSelect, SingleSelectOption } from '@strapi/design-system';
import { useMemo, type ChangeEvent, type ReactNode } from 'react';
import { styled } from 'styled-components';
import { LEVELS, NO_LOCALE, VERSIONS, type Filters, type Row } from './filters.js';

const SEARCH = 'Search the entries';
/** A select takes no empty value. */
const ALL = '*';

const Grid = styled.div`
  display: grid;
  gap: ${({ theme }) => theme.spaces[3]};
  grid-template-columns: repeat(auto-fit, minmax(12rem, 1fr));

  > * {
    min-width: 0;
  }
`;

interface Choice {
  name: keyof Filters;
  label: string;
  /** The text of each value. */
  options: Map<string, string>;
}

const sorted = (values: readonly string[], textOf = (value: string) => value): Map<string, string> =>
  new Map([...new Set(values)].map((one) => [one, textOf(one)] as const).sort(([, a], [, b]) => a.localeCompare(b)));

function choicesIn(rows: readonly Row[]): Choice[] {
  const { draft, live } = VERSIONS;
  const types = new Map(rows.map(({ type }) => [type.uid, type.name]));
  return [
    { name: 'level', label: 'Level', options: new Map(Object.entries(LEVELS)) },
    { name: 'version', label: 'Version', options: new Map(Object.entries({ draft, live })) },
    { name: 'type', label: 'Content type', options: sorted([...types.keys()], (uid) => types.get(uid) ?? uid) },
    { name: 'locale', label: 'Locale', options: sorted(rows.map(({ item }) => item.locale ?? NO_LOCALE)) },
    { name: 'rule', label: 'Rule', options: sorted(rows.flatMap(({ lines }) => lines.map(({ rule }) => rule))) },
  ];
}

interface Props {
  /** All of them, whose values are what can be chosen. */
  rows: readonly Row[];
  filters: Filters;
  onChange(change: Partial<Filters>): void;
}

export function FilterBar({ rows, filters, onChange }: Props): ReactNode {
  const choices = useMemo(() => choicesIn(rows), [rows]);
  return (
    <>
      <Grid>
        {choices.map(({ name, label, options }) => {
          const value = filters[name];
          // What was chosen may be in no entry after another run, and still has to show.
          const all = value === '' || options.has(value) ? options : new Map(options).set(value, value);
          return (
            <Field.Root key={name} name={name}>
              <Field.Label>{label}</Field.Label>
              <SingleSelect
                size="S"
                aria-label={label}
                value={value || ALL}
                onChange={(chosen: string | number) => onChange({ [name]: chosen === ALL ? '' : String(chosen) })}
              >
                {[[ALL, 'All'] as const, ...all].map(([one, text]) => (
                  <SingleSelectOption key={one} value={one}>
                    {text}
                  </SingleSelectOption>
                ))}
              </SingleSelect>
            </Field.Root>
          );
        })}
      </Grid>
      <Searchbar
        name="search"
        value={filters.search}
        placeholder={SEARCH}
        clearLabel="Clear the search"
        onChange={(event: ChangeEvent<HTMLInputElement>) => onChange({ search: event.target.value })}
        onClear={() => onChange({ search: '' })}
      >
        {SEARCH}
      </Searchbar>
    </>
  );
}
