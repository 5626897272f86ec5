import { readFileSync } from 'fs';
import type { Node, ParseError } from 'jsonc-parser';
import { Mistake, type JsonPath, type Origin, type Problems, type Spot } from '../language/problems';
import { decode } from './decode';
import { jsonc } from './jsonc';

const { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } = jsonc;

const SYNTAX = { allowTrailingComma: true };

export interface JsonFile {
  /** Its objects have no prototype. */
  value: unknown;
  /** The whole file. `inside` gives any place in it. */
  spot: Spot;
}

/** Reads JSON with comments and trailing commas. `undefined` if it cannot; `problems` then says why. */
export function readJsonFile(file: string, problems: Problems): JsonFile | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    problems.keep({ file, message: `The file cannot be read (${(error as NodeJS.ErrnoException).code}).` });
    return undefined;
  }
  return parseJsonFile(bytes, file, problems);
}

export function parseJsonFile(bytes: Buffer, file: string, problems: Problems): JsonFile | undefined {
  return problems.attempt({ origin: { file }, path: [] }, () => {
    const text = decode(bytes);
    if (text.trim() === '') throw new Mistake('The file is empty.');
    try {
      return parse(text, file, problems);
    } catch (error) {
      throw error instanceof RangeError ? new Mistake('The file is nested too deeply.') : error;
    }
  });
}

const STRINGS = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** Most files are plain JSON, which Node reads many times faster. `undefined` for any other, or if a key is repeated. */
function parsePlain(text: string): unknown {
  let keys = 0;
  const strip = (value: unknown): void => {
    if (typeof value !== 'object' || value === null) return;
    const items = Object.values(value);
    if (!Array.isArray(value)) {
      Object.setPrototypeOf(value, null);
      keys += items.length;
    }
    items.forEach(strip);
  };
  try {
    const value: unknown = JSON.parse(text);
    strip(value);
    // Outside the strings, there is one colon for each key that is written.
    return text.replace(STRINGS, '').split(':').length === keys + 1 ? value : undefined;
  } catch {
    return undefined;
  }
}

function parse(text: string, file: string, problems: Problems): JsonFile | undefined {
  const spot = { origin: originOf(file, text), path: [] };
  const plain = parsePlain(text);
  if (plain !== undefined) return { value: plain, spot };

  const report = (offset: number, message: string): void =>
    problems.keep({ file, ...positionAt(text, offset), message });

  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, SYNTAX);
  // Later errors mostly follow from the first.
  const [error] = errors;
  if (error || !tree) {
    report(error?.offset ?? 0, explain(error, text));
    return undefined;
  }

  findDuplicates(tree, report);
  return { value: getNodeValue(tree), spot };
}

function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: (lines[lines.length - 1] ?? '').length + 1 };
}

/** A tree is many times the size of its text, and seldom needed again, so it is not kept but parsed anew. */
function originOf(file: string, text: string): Origin {
  let tree: Node | undefined;
  const locate: Origin['locate'] = (path) =>
    positionAt(text, nearestNode((tree ??= parseTree(text, [], SYNTAX) as Node), path).offset);
  return { file, locate };
}

function explain(error: ParseError | undefined, text: string): string {
  if (!error || error.offset + error.length >= text.trimEnd().length) {
    const code = error && printParseErrorCode(error.error);
    if (!code || /^(?:Unexpected|Close|Value|Colon|Property)/.test(code))
      return 'Invalid JSON: the file ends too early. Is it cut short?';
  }
  if (error && printParseErrorCode(error.error) === 'InvalidSymbol')
    return `Invalid JSON: unexpected ${quoteStray(text.slice(error.offset, error.offset + Math.min(error.length, 20)))}.`;
  const words = printParseErrorCode((error as ParseError).error).replace(/\B[A-Z]/g, ' $&');
  return `Invalid JSON: ${words.toLowerCase()}.`;
}

/** A character that is not ASCII may look like a quote or a space, so its number is given too. */
function quoteStray(stray: string): string {
  const code = stray.codePointAt(0) ?? 0;
  return JSON.stringify(stray) + (code > 126 ? ` (U+${code.toString(16).toUpperCase().padStart(4, '0')})` : '');
}

function findDuplicates(node: Node, report: (offset: number, message: string) => void): void {
  const keys = node.type === 'object' ? new Set<unknown>() : undefined;
  for (const child of node.children ?? []) {
    const key: unknown = child.children?.[0]?.value;
    if (keys?.has(key)) report(child.offset, `Duplicate key "${String(key)}".`);
    keys?.add(key);
    findDuplicates(child, report);
  }
}

/** The entry at `path`, from its key if it has one; else the closest one above it. */
function nearestNode(tree: Node, path: JsonPath): Node {
  const node = findNodeAtLocation(tree, [...path]);
  if (!node) return path.length > 0 ? nearestNode(tree, path.slice(0, -1)) : tree;
  return node.parent?.type === 'property' ? node.parent : node;
}
