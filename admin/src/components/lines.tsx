/** Text as data. A tab shows its lines and searches the same ones, so whatever is on screen can be found. */
import { Flex, Typography } from '@strapi/design-system';
import type { ReactNode } from 'react';
import { Stack } from './layout.js';
import { Chip, Code, Note, ValidatorLink } from './text.js';

export type Piece = { text: string; as?: 'code' | 'chip' } | { text: string; validator: string };

/** A remark in small print, or pieces side by side. What is falsy is not shown. */
export type Line = string | readonly Piece[] | undefined | false;

export const words = (text: string): Piece => ({ text });
export const code = (text: string): Piece => ({ text, as: 'code' });
export const chip = (text: string): Piece => ({ text, as: 'chip' });
export const link = (validator: string, text = validator): Piece => ({ text, validator });

export const textsOf = (lines: readonly Line[]): string[] =>
  lines.flatMap((line) => (typeof line === 'string' ? line : (line || []).map(({ text }) => text)));

function show(piece: Piece, key: number): ReactNode {
  if ('validator' in piece) {
    return (
      <ValidatorLink key={key} id={piece.validator}>
        {piece.text}
      </ValidatorLink>
    );
  }
  if (piece.as === undefined) return <Typography key={key}>{piece.text}</Typography>;
  const Text = piece.as === 'code' ? Code : Chip;
  return <Text key={key}>{piece.text}</Text>;
}

export function Lines({ lines }: { lines: readonly Line[] }): ReactNode {
  const shown = lines.filter((line): line is Exclude<Line, undefined | false> => Boolean(line && line.length > 0));
  if (shown.length === 0) return null;
  return (
    <Stack $gap={1}>
      {shown.map((line, index) =>
        typeof line === 'string' ? (
          <Note key={index}>{line}</Note>
        ) : (
          <Flex key={index} gap={1} wrap="wrap" alignItems="baseline">
            {line.map(show)}
          </Flex>
        ),
      )}
    </Stack>
  );
}
