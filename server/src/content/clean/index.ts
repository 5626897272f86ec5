/** Transforms change what a write sends, and never what is stored. */
import { withoutExcluded, type Excluded } from '../../engine/exclusions';
import { changesOutput, finishing } from '../../engine/output';
import { Rewriter, shapesConcerned, without, type Change, type Position } from '../../engine/rewrite';
import type { Run } from '../../engine/run';
import { transformation, withValue } from '../../engine/transform';
import { isIndex } from '../../language/field-path';
import { hasTransforms, type Field, type Shape } from '../../language/plan';
import { isObject, own, type Fields } from '../../language/values';
import { isSentBack } from '../merge/columns';
import type { Part } from '../merge/patch';
import type { Receipt } from '../passed-route';
import { same } from '../merge/same';
import { attributeOf, defaultOf, holdsComponents, isStrapiKey } from '../schema';

type Keys = Readonly<Position['keys']>;

/** The value is the stored one, sent back or left out. */
function isStored(root: Part, keys: Keys, value: unknown): boolean {
  const { part, rest } = root.locate(keys.map(String));
  const key = rest[0] as string;
  const attribute = attributeOf(part.schema, key);
  const stored = own(part.previous, key);
  if (!attribute || stored === undefined) return false;
  if (rest.length === 1) return value === undefined ? part.keeps(key) : isSentBack(attribute, value, stored);
  if (attribute.type !== 'json') return false;
  const there = rest.reduce(own, part.previous);
  // A copy has the keys of its source that the data leaves out.
  if (value === undefined && part.manner === 'copies') return there !== undefined;
  return same(own(part.sent, key), stored) || (value !== undefined && same(value, there));
}

function standIn(root: Part, keys: Keys): unknown {
  const { part, rest } = root.locate(keys.map(String));
  const key = rest[0] as string;
  if (rest.length > 1) return undefined;
  return part.keeps(key) ? own(part.previous, key) : defaultOf(part.schema, key);
}

/** Dropping an attribute would lose an edit while reporting success, so the check refuses it instead. */
function mayStrip(root: Part, keys: Keys, value: unknown): boolean {
  const { part, rest } = root.locate(keys.map(String));
  const key = rest[0] as string;
  const attribute = attributeOf(part.schema, key);
  if (!attribute) return !isStrapiKey(part.schema, key);
  return rest.length > 1 && !holdsComponents(attribute) && !isStored(root, keys, value);
}

/** A blank password is how a form leaves the stored one alone, and Strapi's own keys are not the validator's. */
function keepsBlank(root: Part, keys: Keys, text: unknown): boolean {
  const { part, rest } = root.locate(keys.map(String));
  const key = rest[0] as string;
  return (
    isStrapiKey(part.schema, key) || attributeOf(part.schema, key)?.type === 'password' || isStored(root, keys, text)
  );
}

/**
 * A write leaves an excluded field as it is stored. A JSON attribute is written whole, so a key of it is put back,
 * unless it is in a list, whose items may have moved.
 */
function withoutEdits(root: Part, excluded: readonly Excluded[]): Fields {
  const edits = excluded.filter(({ keys }) => {
    const sent = keys.reduce<unknown>(own, root.sent);
    return sent === undefined || !isStored(root, keys, sent);
  });
  let data = withoutExcluded(root.sent, edits);
  for (const { keys } of edits) {
    const { part, rest } = root.locate(keys.map(String));
    const stored = rest.reduce<unknown>(own, part.previous);
    const isInJson = rest.length > 1 && attributeOf(part.schema, rest[0] as string)?.type === 'json';
    if (isInJson && stored !== undefined && part.manner === 'updates' && !rest.some(isIndex))
      data = withValueAt(data, keys, stored);
  }
  return data as Fields;
}

/** Where the data lacks the object that would hold the value, it stays as it is. */
function withValueAt(data: unknown, [key, ...rest]: Keys, value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(data))
    return data.map((item, index) => (String(index) === String(key) ? withValueAt(item, rest, value) : item));
  return isObject(data) ? withValue(data, String(key), withValueAt(own(data, key), rest, value)) : data;
}

export class Cleaning {
  private readonly transformed: Set<Shape>;
  private readonly finished: Set<Shape>;

  constructor(
    private readonly body: Field,
    private readonly deepest: number,
  ) {
    this.transformed = shapesConcerned(body, (field, parent) => hasTransforms(field) || parent.unknown === 'strip');
    this.finished = shapesConcerned(body, (field, parent) => changesOutput(field, parent, true));
  }

  /** Before the check: transforms, aliases and `strip`. */
  transform(root: Part, run: Run, receipt?: Receipt): Fields {
    const plain = transformation(run, (keys, text) => keepsBlank(root, keys, text));
    return this.apply(this.transformed, root, root.sent, {
      value(field, value, position) {
        if (!hasTransforms(field) || isStored(root, position.keys, value)) return value;
        const transforms = field.transforms.filter((step) => !receipt?.hasTransformed(step, value));
        return plain.value({ ...field, transforms }, value, position);
      },
      enter(shape, sent, position) {
        const object = plain.enter?.(shape, sent, position) ?? sent;
        if (shape.unknown !== 'strip') return object;
        return without(object, (key) => !shape.known.has(key) && mayStrip(root, [...position.keys, key], object[key]));
      },
    });
  }

  /** After it: exclusions, `cast`, `omit` and confirmations. */
  finish(root: Part, excluded: readonly Excluded[]): Fields {
    const { value, leave } = finishing(true);
    return this.apply(this.finished, root, withoutEdits(root, excluded), {
      value: (field, sent, position) => (isStored(root, position.keys, sent) ? sent : value(field, sent, position)),
      leave: (shape, object) => leave?.({ ...shape, unknown: 'allow' }, object) ?? object,
    });
  }

  private apply(shapes: Set<Shape>, root: Part, data: Fields, change: Change): Fields {
    const rewriter = new Rewriter({ ...change, standIn: (keys) => standIn(root, keys) }, shapes, this.deepest);
    return rewriter.inside(this.body, data) as Fields;
  }
}
