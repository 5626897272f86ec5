import type { FileFacts } from '../language/rule';
import { own } from '../language/values';
import { Content, type WebFile } from './content';
import { measure } from './measure';
import { sniff } from './sniff';

function unreadable(): never {
  throw new Error(
    'A rule needs the content of an upload that is neither in memory nor on disk. Use the memory or disk storage of the parser.',
  );
}

/** Such storage may report 0 for a file that it took in parts. */
function withoutContent(bytes: number): FileFacts {
  const lacking = { get: unreadable };
  return Object.defineProperties({ types: [], bytes: bytes || NaN, stored: false }, { types: lacking, size: lacking });
}

/**
 * What the file rules judge of an upload. `source` is its bytes or its path. Only its size is known without one, or if
 * the path is a name in some other storage.
 */
export async function factsOf(
  source: Buffer | WebFile | string | undefined,
  { name, bytes }: { name: string; bytes: number },
  measures: boolean,
): Promise<FileFacts> {
  if (source === undefined) return withoutContent(bytes);
  try {
    return await Content.open(source, async (content) => {
      const types = await sniff(content, name);
      const image = measures ? types.find(({ mime }) => mime.startsWith('image/')) : undefined;
      const size = image && (await measure(content, image.extension === 'svg'));
      return { types, bytes: bytes || content.size, stored: false, size };
    });
  } catch (error) {
    if (own(error, 'code') === 'ENOENT') return withoutContent(bytes);
    throw error;
  }
}
