/** Paths that a route takes, with which the router can be asked who answers them. */
import type { Layer } from './types';

/** A parameter, with the separator before it, its own pattern and its modifier: `/:id(\d+)?`, or `/(.*)`. */
const PARAMETER = /([/.]?)(?::\w+|(?=\())(?:\(((?:\\.|\([^()]*\)|[^()\\])+)\))?([?*+]?)/g;

/** They differ in kind and length, and are no word that a route would have in its path. */
const VALUES = [
  ...['q7-z_Q', 'qzq-qzq', 'qzqzq', 'QZ', 'q7z', 'qz/zq', '7f3a9c', '7f3a9c1e-7b3d-4f7a-9c1e-7b3d5f7a9c1e'],
  ...['7', '73', '739', '7391', '73915', '739157', '73915739', 'q7z'.repeat(8), '7f3'.repeat(8)],
];

const MOST_PATHS = 200;

/** An escaped bracket can make a piece of a path look like a pattern. The router has the last word on each sample. */
function testOf(pattern = '[^/]+'): RegExp {
  try {
    return new RegExp(`^(?:${pattern})$`, 'i');
  } catch {
    return /^$/;
  }
}

function fillings(separator: string, pattern: string | undefined, modifier: string): string[] {
  const fits = testOf(pattern);
  const values = pattern === undefined ? ['q7-z_Q', '7391'] : [...VALUES, ...(pattern.match(/[\w-]+/g) ?? [])];
  const once = values.filter((value) => fits.test(value)).map((value) => separator + value);
  const twice = /[*+]/.test(modifier) ? once.map((part) => part + part) : [];
  return [...(/[?*]/.test(modifier) ? [''] : []), ...twice, ...once];
}

/** None, if a parameter has a pattern that no sample meets. */
export function samplePaths(layer: Layer): string[] {
  const pattern = String(layer.path);
  let [paths, end] = [[''], 0];
  for (const { 0: whole, 1: separator = '', 2: own, 3: modifier = '', index = 0 } of pattern.matchAll(PARAMETER)) {
    const before = pattern.slice(end, index);
    paths = fillings(separator, own, modifier)
      .flatMap((part) => paths.map((path) => path + before + part))
      .slice(0, MOST_PATHS);
    end = index + whole.length;
  }
  return paths.map((path) => path + pattern.slice(end)).filter((path) => layer.match(path));
}
