/** `no-cycle` of eslint-plugin-import-x skips `import type`, and a circle of types is as hard to read as any other. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The project's own modules that a text imports, exports from or requires, and where it names each. */
const importsIn = (text, file) =>
  ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const base = resolve(dirname(file), fileName);
    const target = [`${base}.ts`, resolve(base, 'index.ts')].find(existsSync);
    return target ? { target, pos } : [];
  });

/** By file. An editor keeps ESLint running, so an entry lasts only until its file changes. */
const cache = new Map();

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (cache.get(file)?.mtimeMs !== mtimeMs)
    cache.set(file, { mtimeMs, imports: importsIn(readFileSync(file, 'utf8'), file) });
  return cache.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  return undefined;
}

export default {
  meta: { type: 'problem', schema: [], messages: { cycle: 'This import closes a circle: {{ chain }}.' } },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const { target, pos } of importsIn(sourceCode.text, filename)) {
        const chain = chainBetween(target, filename)?.map((file) => relative(dirname(filename), file));
        if (chain)
          report({ loc: sourceCode.getLocFromIndex(pos), messageId: 'cycle', data: { chain: chain.join(' → ') } });
      }
    },
  }),
};
