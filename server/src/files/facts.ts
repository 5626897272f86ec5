import type { FileFacts } from '../language/rule';
import { Content } from './content';
import { measure } from './measure';
import { sniff } from './sniff';

function unreadable(): never {
  throw new Error(
    'A rule needs the content of an upload that is neither in memory nor on disk. Use the memory or disk storage of multer.',
  );
}

/** What the file rules judge of an upload. `source` is its bytes or its path; only its size is known without one. */
export async function factsOf(
  source: Buffer | string | undefined,
  { name, bytes }: { name: string; bytes: number },
  measures: boolean,
): Promise<FileFacts> {
  if (source === undefined) {
    const lacking = { get: unreadable };
    return Object.defineProperties({ types: [], bytes, stored: false }, { types: lacking, size: lacking });
  }
  return Content.open(source, async (content) => {
    const types = await sniff(content, name);
    const image = measures ? types.find(({ mime }) => mime.startsWith('image/')) : undefined;
    return { types, bytes, stored: false, size: image && (await measure(content, image.extension === 'svg')) };
  });
}
