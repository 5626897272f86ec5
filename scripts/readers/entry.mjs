// What the package uses of file-type and image-size. server/src/files/readers.ts has its types.
import { inflateRawSync } from 'zlib';
import { ZipHandler } from '@tokenizer/inflate';
import { fileTypeFromTokenizer } from 'file-type';
import { AbstractRandomAccessTokenizer, EndOfStreamError } from 'strtok3/core';

export { supportedExtensions, supportedMimeTypes } from 'file-type';
export { imageSize } from 'image-size';

// Its own way needs web streams with "deflate-raw", which came with Node 20.12.
ZipHandler.prototype.decompressDeflateRaw = async (data) => inflateRawSync(data, { maxOutputLength: 2 ** 20 });

class ContentTokenizer extends AbstractRandomAccessTokenizer {
  constructor(content) {
    super();
    this.content = content;
    this.fileInfo = { size: content.size };
  }

  async readAt(target, { position, length, mayBeLess }) {
    const bytes = await this.content.read(position, length);
    const available = Math.min(length, this.content.size - position);
    if (bytes.length < (mayBeLess ? available : length)) throw new EndOfStreamError();
    target.set(bytes);
    return bytes.length;
  }
}

export const fileType = (content) => fileTypeFromTokenizer(new ContentTokenizer(content));
