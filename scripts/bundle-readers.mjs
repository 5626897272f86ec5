// A step of the build. file-type, image-size and randexp ask for a newer Node than the package does, which Yarn 1 takes
// for an error, and the first is an ES module. So the package ships them as CommonJS for Node 14, with their licences.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { readJson, ROOT } from './steps/command.mjs';

// Strapi 3 loads every script that is directly inside dist/.
const folder = join(ROOT, 'dist', 'vendor');

const { outputFiles, metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: { readers: 'scripts/readers/entry.mjs', randexp: 'randexp' },
  outdir: folder,
  bundle: true,
  platform: 'node',
  target: 'node14',
  metafile: true,
  write: false,
});

// esbuild leaves the flag "v" to run time, where Node 14 and 18 refuse it. These patterns mean the same under "u".
const withoutFlagV = (code) =>
  code.replace(/(new RegExp\(".*?"), "v"\)/g, (_, start) => {
    if (/&&|--|\[[^\]]*\[|\\q/.test(start)) throw new Error(`${start}) needs the flag "v".`);
    return `${start}, "u")`;
  });

function notice(path) {
  const { name, version } = readJson(ROOT, path, 'package.json');
  const licence = readdirSync(join(ROOT, path)).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file.`);
  return `${name} ${version}\n\n${readFileSync(join(ROOT, path, licence), 'utf8').trim()}\n`;
}

const packages = Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
mkdirSync(folder, { recursive: true });
for (const { path, text } of outputFiles) writeFileSync(path, withoutFlagV(text));
writeFileSync(join(folder, 'LICENSES.txt'), [...new Set(packages)].sort().map(notice).join('\n\n'));
