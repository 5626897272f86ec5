const isUtf16 = (head: Buffer): boolean => ['fffe', 'feff'].includes(head.toString('hex', 0, 2));

/** White space, the end mark of DOS and a terminal's escapes are the only control characters that text has. */
export const isText = (head: Buffer): boolean =>
  isUtf16(head) ||
  head.every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d) || byte === 0x1a || byte === 0x1b);

/** Markup is ASCII, which UTF-16 only pads with zeros. */
export const markupOf = (head: Buffer): string =>
  Buffer.from(isUtf16(head) ? head.filter((byte) => byte !== 0) : head).toString('latin1');
