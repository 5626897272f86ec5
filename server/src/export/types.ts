/** TypeScript declarations of what validators put out. */
import { intersect, scalarsOf, type JsonType } from '../language/json-schema';
import type { Field, Plan, Shape } from '../language/plan';
import { isUnion } from '../language/unions';
import { alwaysHasCase, bodyFields, constraintsOf, defaultOf, fieldOf, mayBe } from './constraints';
import { Definitions, withoutAccents } from './definitions';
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

const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ');

const comment = (text: string | undefined): string =>
  text ? `/** ${text.replace(/\s+/g, ' ').replace(/\*\//g, '*\\/')} */\n` : '';

/** `api.blog-post.config.validators.create` is `ApiBlogPostCreate`. */
function typeName(path: string, count: number): string {
  const words = withoutAccents(path.replace('.config.validators.', '.')).match(/[A-Za-z0-9]+/g) ?? [];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('') + (count > 1 ? `_${count}` : '');
}

class TypeWriter {
  readonly definitions = new Definitions({
    spell: typeName,
    trait: (field) => [
      field.nullsBlank,
      ...(field.checks.some(({ rule }) => rule.cast) ? [field.cast, field.strict] : []),
    ],
  });

  inPlace(shape: Shape): string {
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
      if (field?.omit || (field?.cast && field.checks.some(({ rule }) => rule.cast))) return this.shape(added);
      return `({ ${literal(by)}: ${union(scalarsOf([name]).map(literal))} } & (${this.shape(added)}))`;
    });
    return union(alwaysHasCase(shape) ? branches : [...branches, this.object(shape)]);
  }

  private shape(shape: Shape): string {
    return this.definitions.nameOf(shape) ?? this.inPlace(shape);
  }

  private object(shape: Shape): string {
    const lines = bodyFields(shape)
      .filter((field) => !field.omit)
      .map((field) => {
        const key = /^[A-Za-z_$][\w$]*$/.test(field.key) ? field.key : literal(field.key);
        const isOptional =
          field.exclusions.length > 0 || (mayBe(undefined, field, false) && defaultOf(field) === undefined);
        return `${key}${isOptional ? '?' : ''}: ${union(this.field(field, false))};`;
      });
    // An index signature has to cover the named keys too.
    const others = shape.each && lines.length === 0 ? union(this.field(shape.each, false)) : 'unknown';
    if (shape.each || lines.length === 0) lines.push(`[key: string]: ${others};`);
    return `{\n${indent(lines.join('\n'))}\n}`;
  }

  private field(field: Field, isItem: boolean): string[] {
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
  const writer = new TypeWriter();
  const parts = defineParts(new Set(plans.values()), writer.definitions);
  const bodies = parts.filter(({ part }) => part === 'body');

  const types: string[] = [];
  for (const [name, shape] of writer.definitions.named) {
    const description = bodies.find((body) => body.name === name)?.plan.description;
    types.push(`${comment(description)}export type ${name} = ${writer.inPlace(shape)};`);
  }
  const paths = [...plans].map(
    ([path, plan]) => `${literal(path)}: ${bodies.find((body) => body.plan === plan)?.name};`,
  );
  const otherParts = [...plans].flatMap(([path, plan]) => {
    const members = parts
      .filter((one) => one.plan === plan && one.part !== 'body')
      .map(({ part, name }) => `${part}: ${name}`);
    return members.length > 0 ? `${literal(path)}: { ${members.join('; ')} };` : [];
  });
  const merged = (name: string, lines: readonly string[]): string =>
    indent(`interface ${name} {\n${indent(lines.join('\n'))}\n}\n`);
  const interfaces =
    merged('ValidatorTypes', paths) + (otherParts.length > 0 ? merged('ValidatorPartTypes', otherParts) : '');
  return [
    `// Written by \`request-validator types\`. Change validators.json, and run that again.\nimport "${PACKAGE}";`,
    ...types,
    `declare module "${PACKAGE}" {\n${interfaces}}\n`,
  ].join('\n\n');
}
