/** Creates all of a set of files, or none. */
import { mkdirSync, renameSync, rmdirSync, unlinkSync, writeFileSync } from 'fs';
import { dirname, join, relative } from 'path';
import { isTaken } from './placement';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Each step that has changed something, as the way to take it back. */
type Undo = (() => void)[];

function makeFolder(folder: string, undo: Undo): void {
  if (isTaken(folder)) return;
  makeFolder(dirname(folder), undo);
  mkdirSync(folder);
  undo.push(() => rmdirSync(folder));
}

/** Strapi parses every JSON file of an API's `config`, so a file gets its name only once it is whole. */
const draftOf = (file: string): string => join(dirname(file), `.validators-${process.pid}.tmp`);

function writeDraft(file: string, text: string, undo: Undo): void {
  makeFolder(dirname(file), undo);
  undo.push(() => isTaken(draftOf(file)) && unlinkSync(draftOf(file)));
  writeFileSync(draftOf(file), text);
}

function rename(file: string, undo: Undo): void {
  if (isTaken(file)) throw Object.assign(new Error('The file exists.'), { code: 'EEXIST' });
  renameSync(draftOf(file), file);
  undo.push(() => unlinkSync(file));
}

/** `files` has the text of each by its path. `root` shortens the path in an error. */
export function createFiles(files: ReadonlyMap<string, string>, root: string): void {
  const undo: Undo = [];
  let current = '';
  // Without a listener, Ctrl+C would end the process between two files.
  const hold = (): void => undefined;
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    for (const [file, text] of files) writeDraft((current = file), text, undo);
    for (const file of files.keys()) rename((current = file), undo);
  } catch (error) {
    for (const step of undo.reverse()) step();
    const { code } = error as NodeJS.ErrnoException;
    const message = `"${relative(root, current)}" cannot be written (${code}), so no file was.`;
    throw Object.assign(new Error(message), { cause: error });
  } finally {
    for (const signal of SIGNALS) process.off(signal, hold);
  }
}
