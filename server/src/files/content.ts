import { promises as fs } from 'fs';

const BLOCK = 16 * 1024;
/** 8 MB of a file, wherever in it they are. */
const MOST_BLOCKS = 512;
const MOST_READS = 20_000;

type Load = (position: number, length: number) => Promise<Buffer>;

/** As much of the web's `File` and `Blob` as we use. */
export interface WebFile {
  name?: string;
  size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** An upload's bytes, within a budget: a container can send its reader on a long way, or round in a circle. */
export class Content {
  /** The disk's error, which a reader must not take for a file that it does not know. */
  private failure: unknown = undefined;
  private readonly blocks = new Map<number, Buffer>();
  private reads = 0;

  private constructor(
    readonly size: number,
    private readonly load: Load,
  ) {}

  /** `source` is the bytes, or the path of their file. */
  static async open<T>(source: Buffer | WebFile | string, use: (content: Content) => Promise<T>): Promise<T> {
    if (Buffer.isBuffer(source)) {
      return use(new Content(source.length, async (position, length) => source.subarray(position, position + length)));
    }
    if (typeof source !== 'string') {
      const load: Load = async (start, length) => Buffer.from(await source.slice(start, start + length).arrayBuffer());
      return new Content(source.size, load).usedBy(use);
    }
    const file = await fs.open(source, 'r');
    try {
      const content = new Content((await file.stat()).size, async (position, length) => {
        const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
        return buffer.subarray(0, bytesRead);
      });
      return await content.usedBy(use);
    } finally {
      await file.close();
    }
  }

  /** Fewer bytes at the end of the file, or of the budget. */
  async read(position: number, length: number): Promise<Buffer> {
    const end = ++this.reads > MOST_READS ? 0 : Math.min(position + length, this.size);
    const parts: Buffer[] = [];
    for (let index = Math.floor(position / BLOCK); index * BLOCK < end; index++) {
      const block = this.blocks.get(index) ?? (await this.fetch(index));
      if (!block) break;
      parts.push(block.subarray(Math.max(position - index * BLOCK, 0), end - index * BLOCK));
    }
    return Buffer.concat(parts);
  }

  private async usedBy<T>(use: (content: Content) => Promise<T>): Promise<T> {
    const result = await use(this);
    if (this.failure) throw this.failure;
    return result;
  }

  private async fetch(index: number): Promise<Buffer | undefined> {
    if (this.blocks.size >= MOST_BLOCKS || index < 0) return undefined;
    const block = await this.load(index * BLOCK, BLOCK).catch((error: unknown) => void (this.failure = error));
    if (block) this.blocks.set(index, block);
    return block;
  }
}
