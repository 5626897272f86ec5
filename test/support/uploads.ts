import multer from '@koa/multer';
import { readFileSync } from 'fs';
import { koaBody } from 'koa-body';
import { join } from 'path';
import { gunzipSync } from 'zlib';
import { createValidate } from '../../server/src/koa';
import { startRoute } from '../hosts/koa/support';
import { multipart } from '../hosts/suite/forms';
import { project } from './project';

export const SAMPLES = join(__dirname, '../cases/files');

export const sample = (name) =>
  name === 'slides.ppt' ? gunzipSync(readFileSync(join(SAMPLES, `${name}.gz`))) : readFileSync(join(SAMPLES, name));

export const STORAGES = {
  disk: () => koaBody({ multipart: true, formidable: { uploadDir: project({}) } }),
  memory: () => multer().any(),
};

/** Serves one route with these rules. The function that it gives uploads a file, and gives those that it passes. */
export async function rulesPassed(rules, storage = 'disk') {
  const validator = { rules: { f: rules.map((rule) => ({ [rule]: rule })).reduce((a, b) => ({ ...a, ...b })) } };
  const validate = createValidate({ limits: { errors: 1000 } })(validator);
  const { send } = await startRoute([STORAGES[storage](), validate]);
  return async (filename, content = sample(filename)) => {
    const { status, body } = await send(multipart([['f', { filename, type: 'image/png', content }]]));
    expect([200, 400]).toContain(status);
    return rules.filter((rule) => !body.data?.some(({ message }) => message === rule));
  };
}
