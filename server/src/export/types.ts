/** TypeScript declarations of what validators take and put out. */
import { intersect, scalarsOf, type JsonType } from '../language/json-schema';
import type { Field, Plan, Shape } from '../language/plan';
import { isUnion } from '../language/unions';
import { binding } from './binding';
import { alwaysHasCase, bodyFields, constraintsOf, defaultOf, fieldOf, mayBe } from './constraints';
import { Definitions, withoutAccents } from './definitions';
import { mayBeAbsent } from './field-schema';
import { defineParts } from './json-schema';

const PACKAGE = 'strapi-plugin-request-validator';

const PLAIN_TYPES: Record<JsonType, string> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  null: 'null',
  array: 'unknown[]',
  object: '{ [key: string]: unknown }',
};

const SCALARS_AND_HOLDERS: readonly JsonType[] = ['string', 'number', 'boolean', 'array', 'object'];

/** Without `cast`, the output keeps the form in which a value was sent. */
const UNCAST_BOOLEAN = ['boolean', '0', '1', '"0"', '"1"', '"true"', '"false"'];

const literal = (value: unknown): string =>
  JSON.stringify(value).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);

const union = (members: readonly string[]): string =>
  members.includes('unknown') ? 'unknown' : [...new Set(members)].join(' | ') || 'never';

const member = (key: string, isOptional: boolean, types: readonly string[]): string =>
  `${/^[A-Za-z_$][\w$]*$/.test(key) ? key : literal(key)}${isOptional ? '?' : ''}: ${union(types)};`;

const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ');

const comment = (text: string | undefined): string =>
  text ? `/** ${text.replace(/\s+/g, ' ').replace(/\*\//g, '*\\/')} */\n` : '';

/** `api.blog-post.config.validators.create` is `ApiBlogPostCreate`. */
function typeName(path: string, count: number): string {
  const words = withoutAccents(path.replace('.config.validators.', '.')).match(/[A-Za-z0-9]+/g) ?? [];
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  // A name in the option `validators` may start with a digit, or be that of a type which the declarations use.
  return name.replace(/^(?=\d|(?:Array)?$)/, '_') + (count > 1 ? `_${count}` : '');
}

/** Writes outputs. With `outputs`, whose names it must not take, it writes inputs. */
class TypeWriter {
  readonly definitions = new Definitions({
    spell: (path, count) => this.nameFor(path, count),
    trait: (field) => [
      field.nullsBlank,
      ...(field.checks.some(({ rule }) => rule.cast) ? [field.cast && !this.outputs, field.strict] : []),
    ],
  });

  constructor(private readonly outputs?: Definitions) {}

  /** Each definition that has been added or referred to. */
  declare(descriptionOf: (name: string) => string | undefined): string[] {
    const types: string[] = [];
    for (const [name, shape] of this.definitions.named) {
      types.push(`${comment(descriptionOf(name))}export type ${name} = ${this.inPlace(shape)};`);
    }
    return types;
  }

  private nameFor(path: string, count: number): string {
    if (!this.outputs) return typeName(path, count);
    let name = typeName(`${path}.input`, count);
    while (this.outputs.named.has(name)) name += '_';
    return name;
  }

  private inPlace(shape: Shape): string {
    if (shape.type === 'array') {
      const items = shape.each
        ? [shape.each, ...bodyFields(shape)].flatMap((item) => this.field(item, true))
        : ['unknown'];
      return `Array<${union(items)}>`;
    }
    if (!shape.variants) return this.object(shape);

    const { by, cases } = shape.variants;
    const branches = [...cases].map(([name, added]) => {
      const field = fieldOf(added, by);
      if (field && !this.showsCase(field)) return this.shape(added);
      return `({ ${literal(by)}: ${union(scalarsOf([name]).map(literal))} } & (${this.shape(added)}))`;
    });
    return union(alwaysHasCase(shape) ? branches : [...branches, this.object(shape)]);
  }

  /** Whether the field that picks a case holds that case's name. */
  private showsCase(field: Field): boolean {
    if (this.outputs) return field.transforms.length === 0 && field.aliases.length === 0;
    return !field.omit && !(field.cast && field.checks.some(({ rule }) => rule.cast));
  }

  private shape(shape: Shape): string {
    return this.definitions.nameOf(shape) ?? this.inPlace(shape);
  }

  private object(shape: Shape): string {
    const lines = bodyFields(shape).flatMap((field) =>
      this.outputs ? this.sentKeys(field, shape) : this.keptKeys(field),
    );
    // An index signature has to cover the named keys too.
    const others = shape.each && lines.length === 0 ? union(this.field(shape.each, false)) : 'unknown';
    if (shape.each || lines.length === 0) lines.push(`[key: string]: ${others};`);
    return `{\n${indent(lines.join('\n'))}\n}`;
  }

  private keptKeys(field: Field): string[] {
    const isOptional =
      field.exclusions.length > 0 || (mayBe(undefined, field, false) && defaultOf(field) === undefined);
    return field.omit ? [] : [member(field.key, isOptional, this.field(field, false))];
  }

  /** The field, its aliases and its confirmation. */
  private sentKeys(field: Field, parent: Shape): string[] {
    const { key, aliases, confirmation, exclusions } = field;
    const types = this.field(field, false);
    const isOptional = exclusions.length > 0 || aliases.length > 0 || mayBeAbsent(field, false);
    const isFree = (other: string | undefined): other is string => other !== undefined && !fieldOf(parent, other);
    return [
      member(key, isOptional, types),
      ...aliases.filter(isFree).map((alias) => member(alias, true, types)),
      ...[confirmation].filter(isFree).map((repeat) => member(repeat, isOptional, types)),
    ];
  }

  private field(field: Field, isItem: boolean): string[] {
    if (!this.outputs) return this.judged(field, isItem);
    const changes = field.transforms.map(({ rule }) => rule.change);
    // A custom transform can make anything of anything.
    if (changes.includes(undefined)) return ['unknown'];
    const types = this.judged({ ...field, cast: false }, isItem);
    const isText = types.some((type) => type.startsWith('"') && type !== '""');
    const takesText = changes.includes('textToList') || (changes.includes('text') && isText);
    const takesBlank = field.nullsBlank && mayBe(null, field, isItem) && !types.includes('string');
    return [...types, ...(takesText ? ['string'] : takesBlank ? ['""'] : [])];
  }

  /** The types that pass the rules, after any cast. */
  private judged(field: Field, isItem: boolean): string[] {
    const given = field.shape ? [this.shape(field.shape), ...otherTypes(field, field.shape)] : scalarTypes(field);
    const isSkipped = (blank: string | null): boolean =>
      mayBe(blank, field, isItem) && (!isItem || (blank === null && field.nullable));
    const takesBlankText = !field.nullsBlank && (isSkipped('') || isSkipped(' ')) && !given.includes('string');
    return [...given, ...(takesBlankText ? ['""'] : []), ...(isSkipped(null) ? ['null'] : [])];
  }
}

/** What `any_of` allows beside the value that has children. */
function otherTypes(field: Field, shape: Shape): string[] {
  if (!field.checks.some(isUnion)) return [];
  const { types } = constraintsOf(field);
  const others = (types ?? SCALARS_AND_HOLDERS).filter((type) => type !== shape.type);
  return others.map((type) => PLAIN_TYPES[type]);
}

function scalarTypes(field: Field): string[] {
  const { types, choices, schemas } = constraintsOf(field);
  if ([...schemas.values()].some(({ not }) => not && Object.keys(not).length === 0)) return [];
  const declared = choices?.map(literal) ?? types?.map((type) => PLAIN_TYPES[type]) ?? ['unknown'];
  const casts = field.checks.flatMap(({ rule }) => (rule.cast && rule.type ? rule.type : []));
  const [first, last] = [casts[0], casts[casts.length - 1]];
  if (!first || !last) return declared;

  if (field.cast) return intersect(types, [last])?.length ? declared : [PLAIN_TYPES[last]];
  if (field.strict || !intersect(types, [first])?.length) return declared;
  return first === 'boolean' ? UNCAST_BOOLEAN : [...declared, 'string'];
}

/** A `.d.ts` file. A plan may be listed under several dot paths. */
export function declarations(plans: ReadonlyMap<string, Plan>): string {
  const distinct = [...new Set(plans.values())];
  const outputs = new TypeWriter();
  const parts = defineParts(distinct, outputs.definitions);
  const bodies = parts.filter(({ part }) => part === 'body');
  const types = outputs.declare((name) => bodies.find((body) => body.name === name)?.plan.description);

  const inputs = new TypeWriter(outputs.definitions);
  const sent = distinct.flatMap((plan) => {
    const { shape } = binding(plan).body;
    return shape ? { plan, name: inputs.definitions.add(plan.id ?? '', shape) } : [];
  });
  types.push(...inputs.declare(() => undefined));

  const byPath = (named: readonly { plan: Plan; name: string }[]): string[] =>
    [...plans].map(([path, plan]) => `${literal(path)}: ${named.find((one) => one.plan === plan)?.name};`);
  const otherParts = [...plans].flatMap(([path, plan]) => {
    const members = parts
      .filter((one) => one.plan === plan && one.part !== 'body')
      .map(({ part, name }) => `${part}: ${name}`);
    return members.length > 0 ? `${literal(path)}: { ${members.join('; ')} };` : [];
  });
  const merged = (name: string, lines: readonly string[]): string =>
    indent(`interface ${name} {\n${indent(lines.join('\n'))}\n}\n`);
  const interfaces =
    merged('ValidatorTypes', byPath(bodies)) +
    merged('ValidatorInputTypes', byPath(sent)) +
    (otherParts.length > 0 ? merged('ValidatorPartTypes', otherParts) : '');
  return [
    `// Written by \`npx ${PACKAGE} types\`. Change validators.json, and run that again.\nimport "${PACKAGE}";`,
    ...types,
    `declare module "${PACKAGE}" {\n${interfaces}}\n`,
  ].join('\n\n');
}
