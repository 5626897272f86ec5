interface Entry {
  uid: string;
  /** Absent for a single type. */
  documentId?: string;
  locale?: string | null;
  title?: string;
}

/** Where the Content Manager edits an entry. A file has no address of its own, so the media library searches for its name. */
export function entryAddress({ uid, documentId, locale, title = '' }: Entry): string {
  if (uid === 'plugin::upload.file') return `/plugins/upload?_q=${encodeURIComponent(title)}`;
  const path =
    documentId === undefined ? `single-types/${uid}` : `collection-types/${uid}/${encodeURIComponent(documentId)}`;
  return `/content-manager/${path}${locale ? `?plugins[i18n][locale]=${encodeURIComponent(locale)}` : ''}`;
}
