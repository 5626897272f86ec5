import type { Content } from './content';

const END = Buffer.from('PK\x05\x06', 'latin1');
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
const ENTRY = 0x02014b50;
const ENTRY_BYTES = 46;
const LONGEST_DIRECTORY = 1024 * 1024;

/** The names in a ZIP's directory, which is at its end; `undefined` if it cannot be read whole. */
async function namesIn(content: Content): Promise<Set<string> | undefined> {
  const tail = await content.read(Math.max(0, content.size - END_BYTES - LONGEST_COMMENT), END_BYTES + LONGEST_COMMENT);
  const end = tail.lastIndexOf(END);
  if (end === -1 || end + END_BYTES > tail.length) return undefined;
  const length = Math.min(tail.readUInt32LE(end + 12), LONGEST_DIRECTORY);
  const directory = await content.read(tail.readUInt32LE(end + 16), length);

  const names: string[] = [];
  for (let at = 0; at + ENTRY_BYTES <= directory.length && directory.readUInt32LE(at) === ENTRY;) {
    const [name = 0, extra = 0, comment = 0] = [28, 30, 32].map((offset) => directory.readUInt16LE(at + offset));
    names.push(directory.toString('latin1', at + ENTRY_BYTES, at + ENTRY_BYTES + name));
    at += ENTRY_BYTES + name + extra + comment;
  }
  return names.length === tail.readUInt16LE(end + 10) ? new Set(names) : undefined;
}

/** The part that makes each format, its folder's macros, and what those make of it. */
const OFFICE = [
  ['docx', 'word/document.xml', 'word/vbaProject.bin', 'docm'],
  ['xlsx', 'xl/workbook.xml', 'xl/vbaProject.bin', 'xlsm'],
  ['pptx', 'ppt/presentation.xml', 'ppt/vbaProject.bin', 'pptm'],
] as const;

export const isZipOrOffice = (format: string): boolean => format === 'zip' || OFFICE.some(([key]) => key === format);

/**
 * file-type reads a ZIP from its start, and past a large entry it guesses: a folder named `word` is then enough, and a
 * document whose pictures come first is missed. The directory settles it.
 */
export async function zipOrOffice(content: Content, guess: string): Promise<string | undefined> {
  const names = await namesIn(content);
  if (!names) return undefined;
  if (!names.has('[Content_Types].xml')) return 'zip';
  const [plain, , macros = '', withMacros] =
    OFFICE.find(([key]) => key === guess) ?? OFFICE.find(([, part]) => names.has(part)) ?? [];
  return names.has(macros) ? withMacros : plain;
}
