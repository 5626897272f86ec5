import type { Content } from './content';

interface Readers {
  fileType(content: Content): Promise<{ ext: string; mime: string } | undefined>;
  supportedExtensions: ReadonlySet<string>;
  supportedMimeTypes: ReadonlySet<string>;
  /** Throws for what it cannot read. */
  imageSize(bytes: Uint8Array): { width: number; height: number; orientation?: number };
}

/** file-type and image-size, as `scripts/bundle-readers.mjs` builds them. The path holds from the sources too. */
export const readers = (): Readers => require('../../../dist/vendor/readers.js') as Readers;
