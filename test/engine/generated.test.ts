/** Holds the generated code, as a predicate, in one pass, in several and with a host's hooks, against the plain reference, for random validators and bodies. */
import { ConfigError, defineRule } from '../../server/src';
import { fitsOnePass } from '../../server/src/engine/fusion';
import { readOptions } from '../../server/src/engine/options';
import { isFormValue } from '../../server/src/engine/part';
import { Workspace } from '../../server/src/engine/workspace';
import { NOWHERE, Problems } from '../../server/src/language/problems';
import { validatorOf } from '../../server/src/library/validator';
import { deepFreeze } from '../support/property';
import { brief, ref } from '../support/verdicts';
import { Reference } from './reference';

const SEED = Number(process.env.SEED ?? 20_261_221);
const RUNS = Number(process.env.RUNS ?? 1) * 750;

const words = (text) => text.trim().split(/\s+/);

const CUSTOM = {
  echo: defineRule({
    transform: (value, _, { field, parent }) => (value === 'x' ? `${field}:${JSON.stringify(parent.a)}` : value),
  }),
  near: defineRule({ test: (value, _, { parent, body }) => value !== 'x' || typeof parent.b !== typeof body.a }),
};
const setup = readOptions({ rules: CUSTOM }, [], { warn() {} });

const CHANGES = words(
  'trim trim lower_case upper_case strip_tags split default:1 default:x default:[] default:{} omit alias:z alias:b',
);
const CHECKS =
  words(`required sometimes nullable bail present not_null empty string integer integer float boolean max:2 min:1
  not_in:x confirmed any_of:integer,"in:x,a" same:b gte:b required_if:a required_when:k,1,true different:a
  in:a,x,1 digits:2 regex:^[a-z]$ regex:^\\w[\\d.-]$ min:2 alpha in_field:b invalid_with:c required_without_all:a,b object array`);
const FAR = words('echo near same:/a required_if:/b.a distinct exclude_when:k,1,x exclude_unless:k,a');
const ON_PARENTS = words(
  'required nullable sometimes max:2 min:1 empty required_if:a any_of:string,array any_of:array,object',
);

const TEXTS = [
  '',
  ' ',
  'a',
  ' a ',
  'A',
  'x',
  'X ',
  '1',
  ' 1',
  '01',
  '2.50',
  'on',
  'true',
  'a, b',
  '<b></b>',
  'é',
  '\u200b',
  '😀',
];
const SCALARS = [...TEXTS, ...TEXTS, 0, 1, 2, 1.5, true, false, null];
/** Some are those of blocks, and some those of every object. */
const KEYS = ['a', 'a', 'a', 'b', 'b', 'b', 'c', 'k', 'type', '__proto__', 'toString'];

/** Builds validators and bodies that mostly fit them from one stream of random numbers. */
class Maker {
  /** Some projects change nothing and only refuse, as those with a predicate do. */
  onlyChecks = false;

  constructor(private seed) {}

  random = () => (this.seed = (this.seed * 48_271) % 0x7fffffff) / 0x7fffffff;
  chance = (odds) => this.random() < odds;
  pick = (values) => values[Math.floor(this.random() * values.length)];
  several = (most, make) => Array.from({ length: Math.floor(this.random() * (most + 1)) }, make);

  rules(key, isItem) {
    const rules = [...this.several(2, () => this.pick(CHANGES)), ...this.several(2, () => this.pick(CHECKS))];
    if (this.chance(0.06)) rules.push(this.pick(FAR));
    const unfit = isItem ? /omit|alias|confirmed|exclude/ : key === 'k' ? /exclude/ : /^$/;
    return this.allowed(rules.filter((rule) => !unfit.test(rule)));
  }

  allowed(rules) {
    return this.onlyChecks ? rules.filter((rule) => CHECKS.includes(rule) || ON_PARENTS.includes(rule)) : rules;
  }

  /** Adds the field at `path` to `fields`, and gives a maker of its values. */
  field(fields, path, depth) {
    const key = path.split('.').pop();
    const isItem = /^[*\d]$/.test(key);
    const kind = depth > 0 ? this.pick(words('leaf leaf leaf leaf object list tuple map reference')) : 'leaf';
    if (kind === 'leaf') {
      fields.set(path, this.rules(key, isItem));
      return () => (this.chance(0.04) ? this.pick([[], {}, ['a'], { a: ' 1' }]) : this.pick(SCALARS));
    }
    const own = this.several(1, () =>
      this.pick([...ON_PARENTS, ...(isItem ? [] : ['default:{}', 'default:[]', 'omit']), ...FAR.slice(0, 5)]),
    );
    fields.set(path, [
      ...this.allowed(own),
      ...(kind === 'map' ? ['object'] : kind === 'reference' ? [ref('inner')] : []),
    ]);
    const make = this.holder(fields, path, kind, depth - 1);
    return () => (this.chance(0.08) ? this.pick(SCALARS) : make());
  }

  holder(fields, path, kind, depth) {
    if (kind === 'reference') return () => this.inner();
    if (kind === 'object') return this.object(fields, `${path}.`, depth);
    const item = this.field(fields, `${path}.${kind === 'tuple' ? 1 : '*'}`, depth);
    if (kind !== 'list' && this.chance(0.3)) this.field(fields, `${path}.${kind === 'map' ? 'a' : '*'}`, 0);
    return kind === 'map'
      ? () => Object.fromEntries(this.several(2, () => [this.pick(KEYS), item()]))
      : () => this.several(3, item);
  }

  object(fields, prefix, depth) {
    const keys = new Set([this.pick(KEYS), ...this.several(2, () => this.pick(KEYS))]);
    const makers = [...keys].map((key) => [key, this.field(fields, prefix + key, depth)]);
    return () => {
      const entries = makers.filter(() => this.chance(0.8)).map(([key, make]) => [key, make()]);
      for (const [key, value] of [...entries]) if (this.chance(0.2)) entries.push([`${key}_confirmation`, value]);
      for (const key of ['k', 'z']) if (!keys.has(key) && this.chance(0.3)) entries.push([key, this.pick(SCALARS)]);
      return Object.fromEntries(this.chance(0.3) ? entries.reverse() : entries);
    };
  }

  validator(depth) {
    const fields = new Map();
    const make = this.object(fields, '', depth);
    const validator = { rules: Object.fromEntries(fields) };
    const settings = {
      unknown: ['strip', 'strip', 'reject'],
      cast: [true],
      blank: ['null'],
      strict: [true, false, false],
    };
    const used = this.onlyChecks ? { unknown: ['reject'], strict: settings.strict } : settings;
    for (const [key, values] of Object.entries(used)) if (this.chance(0.4)) validator[key] = this.pick(values);
    for (const tier of this.onlyChecks ? ['publish'] : ['publish', 'warn']) {
      const [path] = this.pick([...fields]);
      const rules = this.several(2, () => this.pick(CHECKS));
      if (this.chance(0.15)) validator[tier] = Object.fromEntries([[this.chance(0.8) ? path : `${path}.c`, rules]]);
    }
    return { validator, make };
  }

  project() {
    this.onlyChecks = this.chance(0.35);
    const [main, inner, added] = [this.validator(2), this.validator(0), this.validator(0)];
    const variants = { by: 'k', cases: { 1: ref('added'), a: ref('added') } };
    for (const { validator } of [main, inner]) if (this.chance(0.2)) validator.variants = variants;
    if (this.chance(0.3)) inner.validator.rules.next = ref('inner');
    const withCase = (make) => () => ({ ...(this.chance(0.3) && added.make()), ...make() });
    this.inner = () => ({ ...withCase(inner.make)(), ...(this.chance(0.3) && { next: this.inner() }) });
    return {
      validators: { main: main.validator, inner: inner.validator, added: added.validator },
      make: withCase(main.make),
    };
  }
}

function programOf(validators) {
  const problems = new Problems();
  const written = Object.entries(validators).map(([name, value]) => ({ paths: [ref(name)], value, spot: NOWHERE }));
  try {
    const workspace = new Workspace(written, setup, problems);
    problems.throwIfAny();
    return workspace.program(ref('main'));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
  }
}

/** A host's hooks when nothing is stored. A pass that asks them must do what one that does not ask does. */
const NOTHING_STORED = { skips: () => false, keepsBlank: () => false, strips: () => false, standIn: () => undefined };

function withHooks(program, body, context) {
  const run = program.start(body, { ...context, cleaningHooks: NOTHING_STORED });
  return program.result(run, program.finishBody(run.body, { ...NOTHING_STORED, strips: () => true }));
}

/** An object that inherits values, which no rule may take for its own. */
const withHeirloom = (value) =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.setPrototypeOf(value, { __proto__: null, a: 'x', b: 1, c: 'x' })
    : value;

/** As text, so that the order of the keys counts. */
const spell = (value) => JSON.stringify(value, (_, inner) => (inner === undefined ? '<undefined>' : inner));

test('gives the errors, the warnings and the output of the reference, and an unchanged body as it is', () => {
  const counts = { onePass: 0, severalPasses: 0, refused: 0, changed: 0, unchanged: 0, allowed: 0, leftToPass: 0 };
  const maker = new Maker(SEED);
  for (let run = 0; run < RUNS; run++) {
    const { validators, make } = maker.project();
    const program = programOf(validators);
    if (!program) continue;
    counts[fitsOnePass(program.plan) ? 'onePass' : 'severalPasses']++;
    const allows = program.predicate();

    for (let index = 0; index < 25; index++) {
      const body = deepFreeze(
        JSON.parse(JSON.stringify(make()), (key, value) => (key && maker.chance(0.03) ? withHeirloom(value) : value)),
      );
      const inForm = maker.chance(0.25);
      const context = inForm ? { mayBeList: isFormValue } : {};
      const reference = new Reference(program.plan, inForm);
      const expected = reference.judge(body);
      const isUnchanged = [reference.transformed, expected.value].every((value) => spell(value) === spell(body));
      counts[expected.errors.length > 0 ? 'refused' : isUnchanged ? 'unchanged' : 'changed']++;

      const plain = [program.judge(program.open(body, context)), program.result(program.start(body, context))];
      if (allows && !inForm && expected.errors.length === 0) counts[allows(body) ? 'allowed' : 'leftToPass']++;
      if (!inForm) plain.push(validatorOf(program).validateSync(body));
      for (const result of [...plain, withHooks(program, body, context)]) {
        const actual = { errors: brief(result.errors), warnings: brief(result.warnings), value: result.value };
        if (spell(actual) !== spell(expected) || (isUnchanged && result.value !== body))
          throw new Error([validators, body, { inForm }, expected, actual].map(spell).join('\n'));
      }
    }
  }
  for (const count of Object.values(counts)) expect(count).toBeGreaterThan(RUNS / 10);
}, 300_000);
