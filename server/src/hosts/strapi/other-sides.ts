/**
 * A link can also be changed from the other side of its relation: by a write to `room.bookings` as well as to
 * `booking.room`. So can another entry that takes its target over. The rules about a change and its writer, and `allow`, hold for such a write too.
 */
import { NO_SUCH_ENTRY } from '../../content/check/unclear-links';
import { namesClearly } from '../../content/merge/link-input';
import {
  editedRows,
  linkedBy,
  nameColumn,
  takenBy,
  type Affected,
  type SideWrite,
} from '../../content/read/other-side';
import { readRows } from '../../content/read/rows';
import { attributeOf, isList, type Attribute, type Schema } from '../../content/schema';
import { fieldsOf } from '../../content/setup/dependencies';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { validateWrite } from '../../content/validate-write';
import { asLocale, type Write } from '../../content/write';
import { isEditor, writerContext } from '../../content/writer';
import type { Filter, RequestContext } from '../../engine/context';
import { FieldRule } from '../../engine/field-rule';
import type { Run } from '../../engine/run';
import { readInTime } from '../../engine/time-limit';
import { fieldsUnder, withBlocks } from '../../language/plan';
import { judgesChange } from '../../language/rule';
import { refuses } from '../../language/tiers';
import { own } from '../../language/values';
import { Reader } from '../editors/reader';
import { isExempt } from './exemption';
import type { Gate } from './gate';

/** A way to change the relation `key` of an enforced type's entries without writing them. */
interface Way {
  gate: Gate;
  key: string;
  /** The key of the write's data that does it. */
  sentKey: string;
  affected(write: SideWrite): Promise<Affected[]>;
}

const ENTRIES_PER_QUERY = 500;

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
  /** By the uid of the type that is written. */
  private readonly ways = new Map<string, Way[]>();

  add(gate: Gate): void {
    const { validator } = gate;
    const { app, schema } = validator;
    for (const [key, attribute] of Object.entries(schema.attributes)) {
      const { target = '', mappedBy, inversedBy: sideKey = mappedBy } = attribute;
      const side = sideKey !== undefined && attributeOf(app.contentTypes[target] as Schema, sideKey);
      if (!side || !isGuarded(validator, key, attribute)) continue;
      const watch = (uid: string, sentKey: string, find: typeof linkedBy): void => {
        const affected: Way['affected'] = (write) => find(validator, { key, attribute, sideKey, side }, write);
        this.ways.set(uid, [...(this.ways.get(uid) ?? []), { gate, key, sentKey, affected }]);
      };
      watch(target, sideKey, linkedBy);
      if (!isList(side)) watch(schema.uid, key, takenBy);
    }
  }

  has(uid: string): boolean {
    return this.ways.has(uid);
  }

  /** Calls `proceed` unless the write to `uid` changes another entry in a way that this refuses. */
  pass<T>(uid: string, write: SideWrite, proceed: () => Promise<T>): Promise<T> {
    const used = this.ways.get(uid)?.filter(({ sentKey }) => write.copies || own(write.data, sentKey) !== undefined);
    return used?.length && !isExempt() ? this.admit(used, write).then(proceed) : proceed();
  }

  private async admit(ways: readonly Way[], write: SideWrite): Promise<void> {
    for (const way of ways) {
      const { errors } = way.gate;
      const refused = await firstRefused(way, write).catch((error: unknown) => Promise.reject(errors.failure(error)));
      if (refused) throw errors.onOwnSide(refused, way.sentKey);
    }
  }
}

/** What the first entry that refuses the change says. */
async function firstRefused({ gate, key, sentKey, affected }: Way, write: SideWrite): Promise<FieldRule[] | undefined> {
  const { validator } = gate;
  if (!namesClearly(own(write.data, sentKey), validator.behavior)) return [NO_SUCH_ENTRY];
  const [name, edited] = [nameColumn(validator), editedRows(validator, validator.schema)];

  for (const { entries, input } of await readInTime(validator.program.setup, affected(write))) {
    const data = { [key]: input };
    for (let from = 0; from < entries.length; from += ENTRIES_PER_QUERY) {
      const where = { [name]: { $in: entries.slice(from, from + ENTRIES_PER_QUERY) }, ...edited };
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
      if (refused) return asRules(gate, refused.run, refused.write);
    }
  }
  return undefined;
}

/** The messages are about another entry than the one that is written, which an administrator may have no right to read. */
async function asRules({ strapi, validator }: Gate, run: Run, write: Write): Promise<FieldRule[]> {
  const [request, errors = []] = [strapi.requestContext.get(), run.errors];
  const reader = isEditor(request) ? await Reader.open(strapi, validator, request) : undefined;
  const told = run.worded((await reader?.ofWrite(write).screen(errors)) ?? errors);
  return told.map(({ validation, message }) => new FieldRule(validation, { text: message }));
}
