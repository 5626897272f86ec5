/** Multipart bodies, written byte by byte: `FormData` cannot send all that a browser or a hostile client can. */

const PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
// The `ftyp` box that opens an MP4, then an empty `mdat`.
const MP4 = '000000206674797069736f6d0000020069736f6d69736f32617663316d703431000000086d646174';
const PDF = '%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n';

const file = (filename, type, content) => ({ filename, type, content: Buffer.from(content) });

export const png = (name = 'a.png') => file(name, 'image/png', Buffer.from(PNG, 'base64'));
export const mp4 = file('a.mp4', 'video/mp4', Buffer.from(MP4, 'hex'));
export const pdf = file('a.pdf', 'application/pdf', PDF);
export const svg = file('a.svg', 'image/svg+xml', '<svg xmlns="http://www.w3.org/2000/svg"></svg>');
export const textNamedPng = file('fake.png', 'image/png', 'This is no picture.\n');
export const blankInput = file('', 'application/octet-stream', '');

/** Strapi's `data` part. */
export const entry = (fields) => ['data', JSON.stringify(fields)];

const BOUNDARY = 'b0undary';

/** The `fetch` options that send these parts, each a name with a text or a file. */
export function multipart(parts) {
  const chunks = parts.flatMap(([name, value]) => {
    const isText = typeof value === 'string';
    const more = isText ? '' : `; filename="${value.filename}"\r\nContent-Type: ${value.type}`;
    const head = `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n`;
    return [head, isText ? value : value.content, '\r\n'];
  });
  return {
    headers: { 'content-type': `multipart/form-data; boundary=${BOUNDARY}` },
    body: Buffer.concat([...chunks, `--${BOUNDARY}--\r\n`].map((chunk) => Buffer.from(chunk))),
  };
}

export const typed = (type, body) => ({ headers: { 'content-type': type }, body });
export const json = (body) => typed('application/json', JSON.stringify(body));
export const urlencoded = (body) => typed('application/x-www-form-urlencoded', body);
