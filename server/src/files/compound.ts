/** The container of Office 97 to 2003 is a small file system. The streams at its root say whose file it is. */
import type { Content } from './content';

const HEADER = 512;
/** The header lists this many sectors of the allocation table, and a chain of sectors lists the rest. */
const LISTED_IN_HEADER = 109;
const ENTRY = 128;
/** The numbers from here on are marks, such as "end of chain". */
const NO_SECTOR = 0xfffffffa;
const MOST_SECTORS = 1024;

export async function rootStreams(content: Content): Promise<string[]> {
  const header = await content.read(0, HEADER);
  if (header.length < HEADER) return [];
  const size = header.readUInt16LE(30) === 12 ? 4096 : 512;
  const perSector = size / 4;

  async function numberAt(sector: number, index: number): Promise<number> {
    const bytes = await content.read((sector + 1) * size + index * 4, 4);
    return bytes.length === 4 ? bytes.readUInt32LE(0) : NO_SECTOR;
  }

  async function tableSector(index: number): Promise<number> {
    if (index < LISTED_IN_HEADER) return header.readUInt32LE(76 + index * 4);
    let [list, left] = [header.readUInt32LE(68), index - LISTED_IN_HEADER];
    for (; left >= perSector - 1 && list < NO_SECTOR; left -= perSector - 1) list = await numberAt(list, perSector - 1);
    return numberAt(list, left);
  }

  const sectors: Buffer[] = [];
  for (let sector = header.readUInt32LE(48); sector < NO_SECTOR && sectors.length < MOST_SECTORS;) {
    sectors.push(await content.read((sector + 1) * size, size));
    sector = await numberAt(await tableSector(Math.floor(sector / perSector)), sector % perSector);
  }
  return childrenOfRoot(Buffer.concat(sectors));
}

/** They form a tree of siblings. An embedded spreadsheet has its streams a level further down. */
function childrenOfRoot(directory: Buffer): string[] {
  if (directory.length < ENTRY) return [];
  const names: string[] = [];
  const siblings = new Set([directory.readUInt32LE(76)]);
  for (const id of siblings) {
    const entry = directory.subarray(id * ENTRY, (id + 1) * ENTRY);
    if (entry.length < ENTRY) continue;
    names.push(entry.toString('utf16le', 0, 64).split('\0', 1).join(''));
    siblings.add(entry.readUInt32LE(68)).add(entry.readUInt32LE(72));
  }
  return names;
}
