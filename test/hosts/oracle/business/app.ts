/** Boots an app whose validators are generated from a seed. */
import { bootOracle } from '../app';
import { addFixtures } from './fixtures';
import { schemaFiles } from './schema';
import { generate, validatorFiles } from './validators';
import { addWriters } from './writers';

export async function startBusiness(version, database, seed) {
  const validators = generate(seed);
  const app = await bootOracle(version, database, { ...schemaFiles(), ...validatorFiles(validators) });
  try {
    return { ...app, validators, fixtures: await addFixtures(app), writers: await addWriters(app) };
  } catch (error) {
    await app.stop();
    throw error;
  }
}
