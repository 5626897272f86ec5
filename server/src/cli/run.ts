import { existsSync } from 'fs';
import { resolve } from 'path';
import type { FieldError } from '../engine/result';
import { spell } from '../rules/rule-string';
import { SOURCES, type WrittenRule } from '../language/definition';
import { checksOf, type Plan } from '../language/plan';
import { inside, Problems } from '../language/problems';
import type { Context } from '../language/contexts';
import { runsLast } from '../language/rule';
import { isObject } from '../language/values';
import { previewOf } from '../library/validator';
import { parseJsonFile, readJsonFile, type JsonFile } from '../loader/json-file';
import { counted, FINDINGS, FINE, formatJson, WrongCall, type Command } from './command';
import { openProject, planAt } from './open-project';
import { printableLine } from './terminal';

/** JSON holds no upload, so a file rule could pass only on the id of a stored media entry. */
const needsDatabase = ({ rule }: WrittenRule): boolean => runsLast(rule);

function readNamed(root: string, name: string, problems: Problems): JsonFile | undefined {
  const file = resolve(root, name);
  if (!existsSync(file)) throw new WrongCall(`There is no file "${name}".`);
  return readJsonFile(file, problems);
}

async function readStandardInput(problems: Problems): Promise<JsonFile | undefined> {
  if (process.stdin.isTTY) throw new WrongCall('Name a JSON file, or pipe one in.');
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk as Buffer);
  return parseJsonFile(Buffer.concat(chunks), 'standard input', problems);
}

function readContext(json: JsonFile | undefined, problems: Problems): Context {
  if (!json) return {};
  const { value, spot } = json;
  if (!isObject(value)) problems.add(spot, 'Expected an object.');
  const context = isObject(value) ? value : {};
  problems.checkKeys(spot, context, ['user', ...SOURCES]);
  for (const source of SOURCES) {
    if (!isObject(context[source] ?? {})) problems.add(inside(spot, source), 'Expected an object.');
  }
  // As Node gives them.
  const headers = Object.entries(context.headers ?? {}).map(([name, text]) => [name.toLowerCase(), text] as const);
  return { ...context, headers: Object.fromEntries(headers) };
}

function leftOutOf(plan: Plan): { validator?: string; field?: string; rule: string }[] {
  const rules = checksOf(plan)
    .filter(needsDatabase)
    .map((check) => ({ validator: check.spot.validator, field: check.spot.field, rule: spell(check) }));
  return [...new Map(rules.map((rule) => [JSON.stringify(rule), rule])).values()];
}

const formatError = ({ source, field, message, validation }: FieldError): string =>
  printableLine(`${[source, field].filter(Boolean).join(' ') || 'body'}: ${message} (${validation})`);

export const run: Command = {
  options: { '--context': String, '--partial': Boolean, '--ignore-required': Boolean },
  mostOperands: 2,

  async run(call) {
    const { root, operands, options } = call;
    const [path, file = '-'] = operands;
    if (path === undefined)
      throw new WrongCall('Name a validator by its dot path, such as api.user.config.validators.signup.');
    const workspace = openProject(call);
    const leftOut = leftOutOf(planAt(workspace, path));
    const flags = { partial: options['--partial'] === true, ignoreRequired: options['--ignore-required'] === true };
    const program = workspace.program(path, { ...flags, without: needsDatabase });

    const problems = new Problems();
    const contextFile = options['--context'];
    const context = readContext(
      typeof contextFile === 'string' ? readNamed(root, contextFile, problems) : undefined,
      problems,
    );
    const body = file === '-' ? await readStandardInput(problems) : readNamed(root, file, problems);
    problems.throwIfAny();

    const result = await previewOf(program).validate(body?.value, context);
    const notes = [
      result.valid ? 'Valid.' : `Invalid: ${counted(result.errors.length, 'error')}.`,
      ...(leftOut.length > 0 ? ['Left out for want of a database:'] : []),
      ...leftOut.map(
        ({ validator, field, rule }) => `  ${field}${validator === program.plan.id ? '' : ` in ${validator}`}: ${rule}`,
      ),
    ];
    const text = result.valid ? formatJson(result.value) : result.errors.map(formatError).join('\n');
    return { code: result.valid ? FINE : FINDINGS, text, notes, json: { ...result, leftOut } };
  },
};
