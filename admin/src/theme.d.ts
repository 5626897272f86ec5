import type { StrapiTheme } from '@strapi/design-system';

declare module 'styled-components' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- This is how styled-components learns of a theme.
  export interface DefaultTheme extends StrapiTheme {}
}
