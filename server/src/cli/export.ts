/** The commands that write a file from the validators. */
import { mkdirSync, writeFileSync } from 'fs';
import { dirname, resolve } from 'path';
import type { Workspace } from '../engine/workspace';
import { openApiComponents, projectSchema, toJsonSchema } from '../export/json-schema';
import { declarations } from '../export/types';
import type { Plan } from '../language/plan';
import { own } from '../language/values';
import { readManifest } from '../loader/folders';
import { FINE, formatJson, WrongCall, type Call, type Command, type Outcome } from './command';
import { openProject, planAt } from './open-project';

function deliver({ root, options }: Call, text: string, json: unknown): Outcome {
  const out = options['--out'];
  if (typeof out !== 'string') return { code: FINE, text, json };
  try {
    mkdirSync(dirname(resolve(root, out)), { recursive: true });
    writeFileSync(resolve(root, out), `${text}\n`);
  } catch (error) {
    throw new WrongCall(`"${out}" cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
  return { code: FINE, text: '', notes: [`Wrote ${out}.`], json: { wrote: out } };
}

function infoOf(root: string): { title: string; version: string } {
  const manifest = readManifest(root);
  return { title: String(own(manifest, 'name') ?? 'Validators'), version: String(own(manifest, 'version') ?? '0.0.0') };
}

export const schema: Command = {
  options: { '--openapi': Boolean, '--out': String },
  mostOperands: 1,

  run(call) {
    const workspace = openProject(call);
    const [one] = call.operands.map((path) => planAt(workspace, path));
    const plans = one ? [one] : [...workspace.plans.values()];
    const plain = (): object => (one ? toJsonSchema(one) : projectSchema(plans));
    const document = call.options['--openapi'] ? openApiComponents(plans, infoOf(call.root)) : plain();
    return deliver(call, formatJson(document), document);
  },
};

/** An extension's validator has a path under `extensions.` beside its own. */
function everyPath(workspace: Workspace): Map<string, Plan> {
  const plans = new Map(workspace.plans);
  for (const [path, plan] of workspace.plans) {
    const other = path.replace(/^plugins\./, 'extensions.');
    if (workspace.directory.ownerOf(other)) plans.set(other, plan);
  }
  return plans;
}

export const types: Command = {
  options: { '--out': String },
  mostOperands: 0,

  run(call) {
    const text = declarations(everyPath(openProject(call))).trimEnd();
    return deliver(call, text, { types: text });
  },
};
