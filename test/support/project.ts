import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'fs';
import { tmpdir } from 'os';
import { dirname, join } from 'path';

const made = [];
afterAll(() => made.forEach((root) => rmSync(root, { recursive: true, force: true })));

/** Writes files into a folder. An object is written as JSON. */
export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
  return root;
}

/** A temporary project with these files, removed when the test file ends. */
export function project(files) {
  made.push(mkdtempSync(join(tmpdir(), 'validator-')));
  return writeFiles(made.at(-1), files);
}

/** The `validators.json` files that hold these validators, which are given by dot path. */
export function validatorFiles(validators, prefix = '') {
  const files = {};
  for (const [path, validator] of Object.entries(validators)) {
    const [folder, name] = path.split('.config.validators.');
    const file = (files[`${prefix}${folder.replace('.', '/')}/config/validators.json`] ??= { validators: {} });
    file.validators[name] = validator;
  }
  return files;
}
