/** The mistakes that `strapi develop` has survived. */
import { Box, Link, Typography } from '@strapi/design-system';
import { useAuth } from '@strapi/strapi/admin';
import type { ReactNode } from 'react';
import { Link as RouterLink, useLocation } from 'react-router-dom';
import { Stack } from './components/layout.js';
import { Code, count } from './components/text.js';
import type { EditorSetup } from './contract.js';
import { useSetup } from './editing/setup.js';
import { PLUGIN_ID } from './plugin.js';

const PAGE = `/plugins/${PLUGIN_ID}`;

function useMistakes(): EditorSetup['develop'] {
  const setup = useSetup();
  return typeof setup === 'object' && setup.develop?.count ? setup.develop : undefined;
}

const headingOf = (amount: number): string => `The validators have ${count(amount, 'mistake')}`;

export function MistakeList(): ReactNode {
  const mistakes = useMistakes();
  if (!mistakes?.details) return null;
  return (
    <Box role="alert" background="danger100" borderColor="danger200" hasRadius padding={4} marginBottom={4}>
      <Stack $gap={2}>
        <Typography tag="h2" fontWeight="bold" textColor="danger700">
          {headingOf(mistakes.count)}
        </Typography>
        <Stack as="ul" aria-label="Mistakes" $gap={2}>
          {mistakes.details.lines.map((line) => (
            <li key={line}>
              <Code>{line}</Code>
            </li>
          ))}
        </Stack>
        <Typography textColor="neutral800">{`Refused until that is mended: ${mistakes.details.refused}.`}</Typography>
      </Stack>
    </Box>
  );
}

/** On every other page, such as the Content-Type Builder's in which a field has just been renamed. */
export function MistakeBadge(): ReactNode {
  return useAuth('MistakeBadge', ({ user }) => user) ? <Badge /> : null;
}

function Badge(): ReactNode {
  const [mistakes, { pathname }] = [useMistakes(), useLocation()];
  if (!mistakes?.details || pathname === PAGE) return null;
  return (
    <Box
      role="status"
      position="fixed"
      bottom={4}
      right={4}
      zIndex={3}
      background="danger100"
      borderColor="danger200"
      hasRadius
      padding={3}
    >
      <Link tag={RouterLink} to={PAGE}>
        {`${headingOf(mistakes.count)}, so some writes are refused`}
      </Link>
    </Box>
  );
}
