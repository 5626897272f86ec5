import { existsSync } from 'fs';
import { join, relative } from 'path';
import type { Setup } from '../engine/options';
import { readSettings } from '../hosts/strapi/settings';
import { strapi4 } from '../hosts/strapi/strapi4';
import { strapi5 } from '../hosts/strapi/strapi5';
import type { Strapi } from '../hosts/strapi/types';
import { draftValidators, type Draft, type Drafts } from '../init';
import { createFiles } from '../init/new-files';
import { isTaken, schemaPath } from '../init/placement';
import type { App } from '../init/trial';
import { ConfigError, formatProblem, type Problem } from '../language/config-error';
import { Mistake } from '../language/problems';
import { findPackage } from '../loader/folders';
import { check } from './check';
import { FINE, formatJson, PACKAGE, WrongCall, type Call, type Command } from './command';
import { describeInit } from './init-report';
import { printingAside } from './modules';
import { ProgressLine } from './progress';
import { strapiMajorOf } from './project';
import { causeOf, openApp } from './strapi-app';

function hostOf(strapi: Strapi, root: string): App {
  const version = strapiMajorOf(root) === 4 ? strapi4 : strapi5;
  return { strapi, version, setup: readSettings(strapi, version).setup };
}

async function problemsWith(more: Setup['validators'], setup: Setup, call: Call): Promise<Problem[]> {
  const validators = { ...setup.validators, ...more };
  const { json } = await check.run({ ...call, setup: { ...setup, store: undefined, validators }, options: {} });
  const { problems, warnings } = json as Record<'problems' | 'warnings', Problem[]>;
  return [...problems, ...warnings];
}

async function draft(call: Call): Promise<Drafts> {
  const { root, operands } = call;
  const opened = await openApp(root);
  const line = new ProgressLine(process.stderr);
  try {
    if (!opened.plugin('validator'))
      throw new WrongCall(`Add ${PACKAGE} to the dependencies of this app first, and leave it enabled.`);
    const app = hostOf(opened as unknown as Strapi, root);
    return await draftValidators(app, {
      root,
      uid: operands[0],
      check: (validators) => problemsWith(validators, app.setup, call),
      progress: (state) => line.show(state),
    });
  } finally {
    line.clear();
    await opened.db.destroy();
  }
}

function explained(error: unknown): unknown {
  if (error instanceof ConfigError || error instanceof WrongCall) return error;
  if (error instanceof Mistake)
    return new WrongCall(formatProblem({ message: error.message, suggestion: error.suggestion }));
  return new Error(`No file was written: ${causeOf(error)}`);
}

function filesOf(drafts: readonly Draft[], root: string): Map<string, string> {
  const installed = findPackage(PACKAGE, root);
  const textOf = (file: string): string => {
    const validators = drafts.filter((one) => one.file === file).map(({ name, definition }) => [name, definition]);
    const $schema = installed && schemaPath(file, installed);
    return `${formatJson({ $schema, validators: Object.fromEntries(validators) as unknown })}\n`;
  };
  return new Map(drafts.map(({ file }) => [file, textOf(file)]));
}

export const init: Command = {
  options: {},
  mostOperands: 1,
  opensApp: true,

  async run(call) {
    const { root } = call;
    if ((strapiMajorOf(root) ?? 0) < 4 || !findPackage('@strapi/strapi', root))
      throw new WrongCall('"init" needs the root of a Strapi 4 or 5 app, with its dependencies installed.');
    if (!existsSync(join(root, 'src')))
      throw new WrongCall('"init" writes into the app’s src/, and there is none here.');

    const { drafts, ...rest } = await printingAside(() => draft(call)).catch((error: unknown) =>
      Promise.reject(explained(error)),
    );
    const fresh = drafts.filter(({ file }) => !isTaken(file));
    createFiles(filesOf(fresh, root), root);

    const shown = (one: Draft): Draft => ({ ...one, file: relative(root, one.file) });
    const unwritten = drafts.filter((one) => !fresh.includes(one));
    const result = { written: fresh.map(shown), unwritten: unwritten.map(shown), ...rest };
    return { code: FINE, text: describeInit(result), json: result };
  },
};
