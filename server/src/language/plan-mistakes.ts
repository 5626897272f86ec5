/** The mistakes that show only once a validator's references are resolved. */
import { fieldsReadBy } from './bind';
import { PARTS, type Definition } from './definition';
import { labelKey } from './outline';
import {
  checksOf,
  childrenOf,
  conditionsOf,
  expectsList,
  fieldsUnder,
  hasTransforms,
  rootsOf,
  shapesIn,
  shapesUnder,
  withBlocks,
  withCases,
  type Field,
  type Plan,
  type Shape,
} from './plan';
import { Mistake, type Problems } from './problems';
import { nearest, snakeCase } from './names';
import { judgesChange, reads } from './rule';

/** `seen` holds the shapes that other plans have had checked. */
export function checkPlan(plan: Plan, definition: Definition, problems: Problems, seen = new Set<Shape>()): void {
  const hasPassword = checksOf(plan).some(({ rule }) => rule.kind === 'password');
  for (const shape of shapesUnder([...rootsOf(plan), ...conditionsOf(plan)])) {
    if (seen.has(shape)) continue;
    seen.add(shape);
    for (const field of childrenOf(shape)) checkField(field, shape, problems);
    if (hasPassword) checkPasswords(shape, problems);
  }
  checkLabels(plan, definition, problems);
}

function checkField(field: Field, parent: Shape, problems: Problems): void {
  const { checks, transforms, shape } = field;
  const fallback = transforms.find(({ rule }) => rule.change === 'absent');
  if (
    fallback &&
    checks.some(({ rule, tier }) => rule.blanks === 'required' && !reads(rule, 'input') && tier !== 'warn')
  ) {
    problems.add(
      fallback.spot,
      'A field with "default" is never absent, so it cannot be "required". Drop one of them.',
    );
  }

  const clash = shape && checks.find(({ rule }) => rule.type && rule.type !== shape.type);
  if (clash) {
    const kind = shape.type === 'array' ? 'the items of an array' : 'the keys of an object';
    const borrowed = clash.spot.borrowed ?? childrenOf(shape).every(({ spot }) => spot.borrowed);
    problems.add(
      { ...clash.spot, borrowed },
      `The field has "${snakeCase(clash.name)}", but its children are ${kind}.`,
    );
  }

  const isItem = parent.type === 'array' || field.key === '*';
  if (isItem && (field.omit || field.aliases.length > 0)) {
    problems.add(field.spot, '"omit" and "alias" need a named key, and cannot go on an item.');
  }

  const [exclusion] = field.exclusions;
  if (exclusion && isItem) {
    problems.add(exclusion.spot, `"${snakeCase(exclusion.name)}" needs a named key, and cannot go on an item.`);
  }

  const distinct = field.key === '*' && !expectsList(field) && checks.find(({ rule }) => reads(rule, 'repeats'));
  if (distinct) {
    problems.add(distinct.spot, '"distinct" goes on a list, not on its items. If each item is a list, add "array".');
  }

  if (field.fromContext && field.outside === 'context' && [field, ...fieldsUnder([field])].some(changesData)) {
    problems.add(field.spot, '"_ctx" can be checked, but not transformed.');
  }

  // The admin panel saves a draft before it publishes, and by then the change is made.
  const late = checks.find(
    (check) =>
      check.tier === 'publish' && judgesChange(check) && !check.rule.owns && !check.rule.readsPublished?.(check.params),
  );
  if (late) {
    const advice = 'Move it to "rules", as the draft is changed before it is published.';
    problems.add(late.spot, `"${snakeCase(late.name)}" would never see a change in "publish". ${advice}`);
  }

  for (const check of checks) {
    if (!check.rule.lookup || parent.unknown !== 'strip') continue;
    const lost = fieldsReadBy(check).find(
      ({ from, text, previous }) => from === 1 && !previous && !parent.known.has(text),
    );
    if (lost) problems.add(check.spot, `The scope "${lost.text}" has no rules, so "unknown": "strip" would remove it.`);
  }
}

const changesData = (field: Field): boolean => hasTransforms(field) || field.omit || field.exclusions.length > 0;

/** A request that could hold many passwords could guess many, and hash for minutes. */
function checkPasswords(shape: Shape, problems: Problems): void {
  const below = new Set(shapesIn(shape));
  for (const next of below) shapesIn(next).forEach((deeper) => below.add(deeper));
  const repeated = [
    ...(shape.each ? [shape.each, ...fieldsUnder([shape.each])] : []),
    ...(below.has(shape) ? [...below].flatMap(childrenOf) : []),
  ];
  for (const { rule, spot } of repeated.flatMap((field) => field.checks)) {
    if (rule.kind === 'password')
      problems.add(spot, '"valid_password" is not allowed under "*" or in a recursive validator.');
  }
}

function checkLabels(plan: Plan, { labels }: Definition, problems: Problems): void {
  if (labels.size === 0) return;
  const fields = fieldsUnder([...rootsOf(plan), ...conditionsOf(plan)]);
  const read = fields
    .flatMap(({ checks, exclusions }) => [...checks, ...exclusions].flatMap(fieldsReadBy))
    .map(({ keys }) => keys[keys.length - 1]);
  for (const [key, { spot }] of labels) {
    const declared =
      PARTS.some((part) => declares(plan[part]?.shape, labelKey(key, part).split('.'))) ||
      conditionsOf(plan).some(({ shape }) => declares(shape, key.split('.')));
    if (declared || read.includes(key.split('.').pop())) continue;
    const known = fields.map((field) => field.key);
    problems.add(spot, new Mistake(`The label "${key}" is for no field.`, nearest(key, known)));
  }
}

function declares(shape: Shape | undefined, keys: readonly string[]): boolean {
  const [key, ...rest] = keys;
  if (key === undefined) return true;
  const fields = shape ? withCases(shape).flatMap(withBlocks).flatMap(childrenOf) : [];
  return fields.some((field) => field.key === key && declares(field.shape ?? field.linked, rest));
}
