import { entryAddress } from '../entry-address.js';
import type { Row } from './filters.js';

/** Where the entry is edited, below the admin panel's own address. */
export const addressOfRow = ({ item: { uid, documentId, locale, title }, type }: Row): string =>
  entryAddress({ uid, documentId: type.single ? undefined : documentId, locale, title });
