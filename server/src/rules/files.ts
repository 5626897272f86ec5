import { detectableTypes, isDetectable } from '../files/formats';
import { nearest } from '../language/names';
import { Mistake, unknownName } from '../language/problems';
import type { FileFacts } from '../language/rule';
import { builtIn } from './built-in';

const KINDS = ['image', 'video', 'audio', 'any'];

/** An SVG can hold scripts, so an upload of one must be asked for by name, with `mimes:svg`. */
const isOfKind = (facts: FileFacts, kind: string): boolean =>
  kind === 'any' ||
  facts.types.some(({ mime }) => mime.startsWith(`${kind}/`) && (facts.stored || mime !== 'image/svg+xml'));

export const file = builtIn({
  description: 'An upload, or several, whose content is of one of these kinds: `image`, `video`, `audio` or `any`.',
  usage: 'file:image,video',
  args: ['text+'],
  defaults: ['any'],
  keywords: true,
  prepare(kinds) {
    const wrong = kinds.find((kind) => !KINDS.includes(kind));
    if (wrong !== undefined) throw unknownName('kind of file', wrong, KINDS);
    return kinds;
  },
  wording: (_, kinds) => (kinds.includes('any') ? undefined : 'kind'),
  kind: 'file',
  file: (facts, kinds) => kinds.some((kind) => isOfKind(facts, kind)),
});

export const mimes = builtIn({
  description: 'An upload whose content is of one of these types, given as extensions or as media types (`image/*`).',
  usage: 'mimes:png,pdf',
  args: ['text+'],
  prepare(written, field) {
    const types = written.map((type) => type.toLowerCase().replace(/^\./, ''));
    for (const type of types.filter((one) => !isDetectable(one))) {
      const suggestion = KINDS.includes(type) ? `file:${type}` : nearest(type, detectableTypes());
      field.warn('unknown-file-type', `No upload is ever found to be of the type "${type}".`, suggestion);
    }
    return new Set(types);
  },
  kind: 'file',
  file: (facts, allowed) =>
    facts.types.some(({ mime, extension }) => allowed.has(extension) || allowed.has(mime)) ||
    [...allowed].some((type) => type.endsWith('/*') && isOfKind(facts, type.slice(0, -2))),
});

export const maxSize = builtIn({
  description: 'An upload of at most this size, in `b`, `kb`, `mb` or `gb`. A `kb` is 1,024 bytes.',
  usage: 'max_size:2mb',
  args: ['text'],
  prepare([size]) {
    const [, amount, unit = 'b'] = /^(\d+(?:\.\d+)?) ?([kmg]?b)?$/.exec(size.toLowerCase()) ?? [];
    if (amount === undefined) throw new Mistake(`"${size}" is not a size.`);
    return Number(amount) * 1024 ** ['b', 'kb', 'mb', 'gb'].indexOf(unit);
  },
  kind: 'file',
  file: ({ bytes }, most) => (Number.isNaN(bytes) ? 'unknown' : bytes <= most),
});
