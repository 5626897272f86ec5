import { Field, SingleSelect, SingleSelectOption } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { styled } from 'styled-components';

/** Fields side by side, as many as fit. */
export const FieldGrid = styled.div`
  align-items: start;
  display: grid;
  gap: ${({ theme }) => theme.spaces[4]};
  grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr));

  > * {
    min-width: 0;
  }
`;

interface Props {
  label: string;
  value: string | undefined;
  options: readonly (readonly [value: string, text: string])[];
  error?: string;
  onChange(value: string): void;
}

export const Select = ({ label, value = '', options, error, onChange }: Props): ReactNode => (
  <Field.Root name={label} error={error}>
    <Field.Label>{label}</Field.Label>
    <SingleSelect value={value} onChange={(picked: string | number) => picked !== '' && onChange(String(picked))}>
      {options.map(([option, text]) => (
        <SingleSelectOption key={option} value={option}>
          {text}
        </SingleSelectOption>
      ))}
    </SingleSelect>
    <Field.Error />
  </Field.Root>
);
