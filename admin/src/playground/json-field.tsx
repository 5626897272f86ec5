import { Field, Textarea } from '@strapi/design-system';
import type { ChangeEvent, KeyboardEvent, ReactNode } from 'react';
import { MONOSPACE } from '../components/text.js';
import { PART_TITLES } from '../validators/sheet.js';

export type Part = keyof typeof PART_TITLES;

export function readJson(text: string, part: Part): { value?: unknown; flaw?: string } {
  try {
    const value: unknown = text.trim() === '' ? {} : JSON.parse(text);
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isObject || part === 'body' ? { value } : { flaw: 'This must be a JSON object.' };
  } catch (error) {
    return { flaw: `This is not JSON: ${(error as SyntaxError).message}` };
  }
}

function submitOnCtrlEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) event.currentTarget.form?.requestSubmit();
}

interface Props {
  part: Part;
  text: string;
  hint?: string;
  flaw: string | undefined;
  onChange(text: string): void;
}

/** A plain text area, since the design system's JSON editor keeps the Tab key for itself. */
export const JsonField = ({ part, text, hint, flaw, onChange }: Props): ReactNode => (
  <Field.Root name={part} error={flaw} hint={hint}>
    <Field.Label>{PART_TITLES[part]}</Field.Label>
    <Textarea
      value={text}
      spellCheck={false}
      style={{ fontFamily: MONOSPACE, fontSize: '1.3rem', height: part === 'body' ? '22rem' : '7rem', minHeight: 0 }}
      onChange={(event: ChangeEvent<HTMLTextAreaElement>) => onChange(event.target.value)}
      onKeyDown={submitOnCtrlEnter}
    />
    <Field.Hint />
    <Field.Error />
  </Field.Root>
);
