import arg from 'arg';
import { readOptions } from '../engine/options';
import { ConfigError, formatProblem, type Problem } from '../language/config-error';
import { unknownName } from '../language/problems';
import { own } from '../language/values';
import { audit } from './audit-command';
import { check } from './check';
import { COMMAND, FINE, formatJson, WRONG_CALL, WrongCall, type Call, type Command, type Outcome } from './command';
import { adviceOn, loadRules, rulesOfApp } from './custom-rules';
import { schema, types } from './export';
import { HELP } from './help';
import { init } from './init-command';
import { reportProblems } from './report';
import { run } from './run';
import { printable } from './terminal';

const COMMANDS = new Map<string, Command>(Object.entries({ check, run, schema, types, audit, init }));

const COMMON = { '--rules': String, '--json': Boolean, '--help': Boolean, '--version': Boolean };
const OPTIONS = Object.assign(
  {},
  COMMON,
  ...[...COMMANDS.values()].map(({ options }) => options),
) as Command['options'];

const unknown = (what: string, name: string, known: Iterable<string>): WrongCall =>
  new WrongCall(formatProblem(unknownName(what, name, known)));

function parse(argv: string[]): { words: string[]; options: Record<string, unknown> } {
  try {
    const { _: words, ...options } = arg({ ...OPTIONS, '-h': '--help', '-v': '--version' }, { argv });
    return { words, options };
  } catch (error) {
    const { code, message } = error as arg.ArgError;
    const name = message.slice(message.indexOf(': ') + 2);
    throw code === 'ARG_UNKNOWN_OPTION'
      ? unknown('option', name, Object.keys(OPTIONS))
      : new WrongCall(`${name} needs a value.`);
  }
}

async function dispatch(argv: string[], root: string, print: Call['print']): Promise<Outcome> {
  const { words, options } = parse(argv);
  if (options['--help']) return { code: FINE, text: HELP, json: { help: HELP } };
  if (options['--version']) {
    const { version } = require('../../../package.json') as { version: string };
    return { code: FINE, text: version, json: { version } };
  }

  const [name, ...operands] = words;
  if (name === undefined) throw new WrongCall(`Name a command: ${[...COMMANDS.keys()].join(', ')}.`);
  const command = COMMANDS.get(name);
  if (!command) throw unknown('command', name, COMMANDS.keys());
  const stray = Object.keys(options).find((option) => !(option in COMMON || option in command.options));
  if (stray) throw new WrongCall(`"${name}" does not take ${stray}.`);
  if (operands.length > command.mostOperands)
    throw new WrongCall(`Unexpected argument "${operands[command.mostOperands]}".`);

  const module = options['--rules'];
  if (command.opensApp) {
    if (module !== undefined) throw new WrongCall(`"${name}" does not take --rules. It uses those of the app.`);
    return attempt(command, { root, setup: readOptions({}), operands, options, print });
  }
  const rules = typeof module === 'string' ? await loadRules(module, root) : await rulesOfApp(root);
  const outcome = await attempt(command, { root, setup: rules.setup, operands, options, print });
  const advice = adviceOn((own(outcome.json, 'problems') ?? []) as Problem[], rules);
  return advice
    ? { ...outcome, notes: [...(outcome.notes ?? []), advice], json: { ...Object(outcome.json), advice } }
    : outcome;
}

async function attempt(command: Command, call: Call): Promise<Outcome> {
  try {
    return await command.run(call);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const { text, ...outcome } = reportProblems(call.root, error.problems);
    return { ...outcome, text: '', notes: [text] };
  }
}

const lines = (texts: readonly string[]): string => texts.map((text) => text && `${text}\n`).join('');

interface Printed {
  code: number;
  stdout: string;
  stderr: string;
}

/**
 * Runs the command line. It never rejects, so that nobody is shown a stack trace. `print` takes the output that does
 * not wait for the end; without it, that too is in `stdout`.
 */
export async function main(argv: string[], root = process.cwd(), print?: Call['print']): Promise<Printed> {
  let early = '';
  const write = print ?? (async (text) => (early += text));
  const { code, stdout, stderr } = await finish(argv, root, (text) => write(printable(text)));
  return { code, stdout: early + printable(stdout), stderr: printable(stderr) };
}

async function finish(argv: string[], root: string, print: Call['print']): Promise<Printed> {
  const asJson = argv.includes('--json');
  try {
    const { code, text, notes = [], json } = await dispatch(argv, root, print);
    if (asJson) return { code, stdout: json === undefined ? '' : lines([formatJson(json)]), stderr: '' };
    return { code, stdout: lines([text]), stderr: lines(notes) };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    if (asJson) return { code: WRONG_CALL, stdout: lines([formatJson({ error: message })]), stderr: '' };
    const hint = error instanceof WrongCall ? `See ${COMMAND} --help.` : '';
    return { code: WRONG_CALL, stdout: '', stderr: lines([`request-validator: ${message}`, hint]) };
  }
}
