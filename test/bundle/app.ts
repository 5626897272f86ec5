/** Is bundled, and run far from any node_modules. It prints what each rule made of its values. */
import { hashSync } from 'bcryptjs';
import { statSync } from 'fs';
import { extend } from 'indicative/validator';
import { join } from 'path';
import { compile, loadValidators } from 'strapi-plugin-request-validator';
import { createValidate } from 'strapi-plugin-request-validator/koa';
import { mongooseStore } from 'strapi-plugin-request-validator/mongoose';
import { TRANSFORMS, VALUES } from '../rules/values';

/** As formidable's. */
class Upload {
  constructor(name) {
    const filepath = join(process.argv[2], name);
    Object.assign(this, { filepath, originalFilename: name, size: statSync(filepath).size });
  }
  toJSON() {}
}

extend('isEven', { async: false, validate: (data, field) => data.tip[field] % 2 === 0 });

const media = async (ids) =>
  ids.map((id) => ({ mime: 'image/png', extension: 'png', bytes: 1, alternativeText: id === 1 ? 'a' : '' }));
const has = async (_, probes) => probes.map(({ value }) => value === 'a');
const tally = async (tallies) => tallies.map(({ scope }) => ({ others: scope.code === 'full' ? 9 : 0 }));
const model = (name) => ({ name, columns: ['code', 'v', 'ends'], has, tally, read: async () => undefined });
const options = { store: { model, media, options: ['max_count', 'max_sum', 'no_overlap'] } };
const context = { user: { id: 1, password: hashSync('right', 4) }, previous: { v: 1 } };
const total = (rule, v) => [
  { rule: `${rule},plan,scope=code`, with: { code: 'free' }, good: [v] },
  { rule: `${rule},plan,scope=code`, with: { code: 'full' }, bad: [v] },
];
const files = (rule, good, bad) => ({ rule, good: good.map((name) => new Upload(name)), bad: [new Upload(bad)] });

const LATE = [
  { rule: 'is_even', good: [2], bad: [3] },
  { rule: 'exists:code,plan', good: ['a'], bad: ['b'] },
  { rule: 'unexists:code,plan', good: ['b'], bad: ['a'] },
  { rule: 'available:code,plan', good: ['b'], bad: ['a'] },
  ...total('max_count:2', 1),
  ...total('max_sum:5,v', 2),
  ...total('no_overlap:v,ends', '2031-01-01'),
  ...['immutable', 'role:token', 'current_user'].map((rule) => ({ rule, good: [1], bad: [2] })),
  { rule: 'transitions:1>2', good: [2], bad: [3] },
  { rule: 'valid_password', good: ['right'], bad: ['wrong'] },
  { rule: 'alt_text', good: [1], bad: [2] },
  files(
    'file:audio',
    ['voice.ogg', 'recorded.webm', 'android.m4a', 'audio.wma', 'tagged.flac', 'tone.wav'],
    'clip.webm',
  ),
  files(
    'mimes:docx,xlsx,pptx,odt,doc,gz',
    ['document.docx', 'sheet.xlsx', 'slides.pptx', 'document.odt', 'document.doc', 'archive.gz'],
    'archive.zip',
  ),
  files('max_size:1kb', ['image.png'], 'tone.wav'),
  files(
    'dimensions:ratio=16/9',
    ['jpg', 'png', 'gif', 'webp', 'avif', 'heic', 'tiff', 'jxl'].map((type) => `image.${type}`),
    'photo.heic',
  ),
];

async function main() {
  const verdicts = [];
  for (const { rule, before, good = [], bad = [], with: others } of [...VALUES, ...LATE]) {
    const { validate } = compile({ rules: { v: before ? [before, rule] : [rule] } }, options);
    const passes = async (v) => (await validate({ ...others, v }, context)).valid;
    const [passed, failed] = [await Promise.all(good.map(passes)), await Promise.all(bad.map(passes))];
    verdicts.push([rule, passed.every(Boolean) && !failed.some(Boolean)]);
  }
  for (const { rule, pairs } of TRANSFORMS) {
    const { validateSync } = compile({ rules: { v: [rule] } });
    verdicts.push([
      rule,
      pairs.every(([v, output]) => JSON.stringify(validateSync({ v }).value.v) === JSON.stringify(output)),
    ]);
  }
  const validator = loadValidators('.').get('api.x.config.validators.code');
  const exported = [validator.example(), validator['~standard'].jsonSchema.output({ target: 'draft-07' }).required];
  console.log(JSON.stringify({ verdicts, exported, entries: [typeof createValidate(), typeof mongooseStore] }));
}

main();
