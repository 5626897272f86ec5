interface Entry {
  uid: string;
  /** Absent for a single type. */
  documentId?: string;
  locale?: string | null;
}

/** Where the Content Manager edits an entry. */
export function entryAddress({ uid, documentId, locale }: Entry): string {
  const path =
    documentId === undefined ? `single-types/${uid}` : `collection-types/${uid}/${encodeURIComponent(documentId)}`;
  return `/content-manager/${path}${locale ? `?plugins[i18n][locale]=${encodeURIComponent(locale)}` : ''}`;
}
