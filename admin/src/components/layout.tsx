import { styled } from 'styled-components';

/** A media query for a phone. */
export const NARROW = '(max-width: 700px)';

export const Stack = styled.div<{ $gap?: number }>`
  display: flex;
  flex-direction: column;
  gap: ${({ theme, $gap = 4 }) => theme.spaces[$gap]};
  min-width: 0;
  overflow-wrap: anywhere;
`;

export const Card = styled(Stack)`
  background: ${({ theme }) => theme.colors.neutral0};
  border-radius: ${({ theme }) => theme.borderRadius};
  box-shadow: ${({ theme }) => theme.shadows.tableShadow};
  padding: ${({ theme }) => theme.spaces[6]};

  @media ${NARROW} {
    padding: ${({ theme }) => theme.spaces[4]};
  }
`;

/** Two columns, or one on a narrow screen. */
export const Columns = styled.div<{ $first: string }>`
  align-items: start;
  display: grid;
  gap: ${({ theme }) => theme.spaces[6]};
  grid-template-columns: minmax(0, 1fr);

  @media (min-width: 1000px) {
    grid-template-columns: ${({ $first }) => $first} minmax(0, 1fr);
  }
`;
