/**
 * A link can also be changed from the other side of its relation: by a write to `room.bookings` as well as to
 * `booking.room`. The rules about a change and its writer, and `allow`, hold for such a write too.
 */
import { affectedBy, editedRows, type SideWrite } from '../../content/read/other-side';
import { readRows } from '../../content/read/rows';
import { attributeOf, type Attribute, type Schema } from '../../content/schema';
import { fieldsOf } from '../../content/setup/dependencies';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { validateWrite } from '../../content/validate-write';
import { asLocale, type Write } from '../../content/write';
import { writerContext } from '../../content/writer';
import type { Filter, RequestContext } from '../../engine/context';
import { FieldRule } from '../../engine/field-rule';
import { Finding } from '../../engine/finding';
import { Run } from '../../engine/run';
import { readInTime } from '../../engine/time-limit';
import { fieldsUnder, withBlocks } from '../../language/plan';
import { judgesChange } from '../../language/rule';
import { refuses } from '../../language/tiers';
import { own } from '../../language/values';
import { RuleError } from '../../rules/custom';
import { isExempt } from './exemption';
import type { Gate } from './gate';

/** A relation of an enforced type, and the attribute of its target that is the other side. */
interface Relation {
  gate: Gate;
  key: string;
  sideKey: string;
  side: Attribute;
}

const ENTRIES_PER_QUERY = 500;

/** No row has this id, so it stands for an entry that the write is about to create. */
const NEW_ENTRY = 0;

const onlyChanges: Filter = (_field, rule) => refuses(rule) && rule.check !== undefined && judgesChange(rule.check);

/**
 * Other relations are no part of an entry that its owner or `allow` guards: a comment on a post changes `post.comments`,
 * and is no edit of the post.
 */
function isGuarded({ permits, program }: EntryValidator, key: string, { relation }: Attribute): boolean {
  const { shape } = program.plan.body;
  const fields = (shape ? withBlocks(shape) : []).flatMap(fieldsOf).filter((field) => field.key === key);
  const hasChangeRule = [...fields, ...fieldsUnder(fields)].some(({ checks }) => checks.some(judgesChange));
  return hasChangeRule || (relation === 'manyToOne' && (permits?.owner ?? permits?.allow.update) !== undefined);
}

export class OtherSides {
  /** By the uid of the type that has the other side. */
  private readonly relations = new Map<string, Relation[]>();

  add(gate: Gate): void {
    const { app, schema } = gate.validator;
    for (const [key, attribute] of Object.entries(schema.attributes)) {
      const { target = '', mappedBy, inversedBy = mappedBy } = attribute;
      const side = inversedBy !== undefined && attributeOf(app.contentTypes[target] as Schema, inversedBy);
      if (!side || !isGuarded(gate.validator, key, attribute)) continue;
      this.relations.set(target, [...(this.relations.get(target) ?? []), { gate, key, sideKey: inversedBy, side }]);
    }
  }

  has(uid: string): boolean {
    return this.relations.has(uid);
  }

  /** Calls `proceed` unless the write to `uid` changes an entry of another type in a way that this refuses. */
  pass<T>(uid: string, write: SideWrite, proceed: () => Promise<T>): Promise<T> {
    const touched = this.relations
      .get(uid)
      ?.filter(({ sideKey }) => write.copies || own(write.data, sideKey) !== undefined);
    return touched?.length && !isExempt() ? this.admit(touched, write).then(proceed) : proceed();
  }

  private async admit(relations: readonly Relation[], write: SideWrite): Promise<void> {
    for (const relation of relations) {
      const { errors } = relation.gate;
      const refused = await firstRefused(relation, write).catch((error: unknown) =>
        Promise.reject(error instanceof RuleError ? error : errors.outage(error)),
      );
      if (refused) throw errors.refusal(onSide(refused.run, relation.sideKey), refused.write, 'update');
    }
  }
}

async function firstRefused(
  { gate, key, sideKey, side }: Relation,
  write: SideWrite,
): Promise<{ write: Write; run: Run } | undefined> {
  const { validator } = gate;
  const { setup } = validator.program;
  const name = validator.behavior.documents ? 'documentId' : 'id';
  const { linked, unlinked } = await readInTime(
    setup,
    affectedBy(validator, key, side, own(write.data, sideKey), write),
  );
  const self = write.id === undefined || write.copies ? { id: NEW_ENTRY } : { [name]: write.id };

  for (const [entries, input] of [
    [linked, { connect: [self] }],
    [unlinked, { disconnect: [self] }],
  ] as const) {
    const data = { [key]: input };
    for (let from = 0; from < entries.length; from += ENTRIES_PER_QUERY) {
      const where = { [name]: { $in: entries.slice(from, from + ENTRIES_PER_QUERY) }, ...editedRows(validator) };
      const read = async (): Promise<Write[]> =>
        (await readRows(validator, { where }, { data, judges: 'changed' })).map((stored) => ({
          stored,
          ids: [stored[name] as string | number],
          draft: true,
          whole: false,
          locale: asLocale(stored.locale),
        }));
      const context = (one: Write): RequestContext => ({ ...writerContext(validator, one), ruleFilter: onlyChanges });
      const refused = (await validateWrite(validator, { data, read, context })).rows.find(({ run }) => run.errors);
      if (refused) return refused;
    }
  }
  return undefined;
}

/** The caller knows only its own side, so the errors are reported there. */
function onSide(refused: Run, sideKey: string): Run {
  const run = new Run(refused.setup, {}, refused.context);
  run.errors = refused
    .worded(refused.errors ?? [])
    .map(({ validation, message }) => new Finding(new FieldRule(validation, { text: message }), sideKey));
  return run;
}
