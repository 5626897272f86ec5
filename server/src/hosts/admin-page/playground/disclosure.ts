/** Keeps a trial to what its viewer may read: which stored entry it rests on, and what is then said of that. */
import { UNREAD_TARGETS } from '../../../content/read/link-targets';
import { isContent } from '../../../content/schema';
import { walkComponents } from '../../../content/schema/components';
import type { EntryValidator } from '../../../content/setup/entry-validator';
import { validateWrite } from '../../../content/validate-write';
import { PUBLISHED_CREATE, unread, type Write } from '../../../content/write';
import { FieldRule } from '../../../engine/field-rule';
import { Finding } from '../../../engine/finding';
import { lookupOf } from '../../../engine/models';
import { readInTime } from '../../../engine/time-limit';
import type { Fields } from '../../../language/values';
import { Reader, type ReadableEntry } from '../../editors/reader';
import type { Strapi } from '../../strapi/types';
import type { Skips } from './skipped';
import type { Viewer } from './viewer';

const PROBE = new FieldRule('required');

export class Disclosure {
  /** An update was judged without its entry. That is all the viewer learns, whether or not the entry exists. */
  lacksEntry = false;
  private entry: ReadableEntry | undefined = undefined;
  private readonly rows: Fields[] = [];
  private opened: Promise<Reader> | undefined = undefined;

  constructor(
    private readonly strapi: Strapi,
    private readonly validator: EntryValidator,
    private readonly viewer: Viewer,
    private readonly skips: Skips,
  ) {}

  /** `validateWrite`, on the stored rows and the linked entries that may be used. */
  readonly validate: typeof validateWrite = async (validator, call) => {
    const read = await readInTime(validator.program.setup, Promise.resolve(call.read()));
    const writes = await Promise.all(read.map((write) => this.admitWrite(write)));
    // Without a row there is nothing that `allow` could be asked of.
    return validateWrite(this.lacksEntry ? { ...validator, permits: undefined } : validator, {
      ...call,
      read: () => writes,
      targets: this.viewer.mayLookUp ? undefined : UNREAD_TARGETS,
    });
  };

  async mayRead(documentId: string): Promise<boolean> {
    return (await this.find({ documentId })) !== undefined;
  }

  /** Reads the record of a `delete` route, if that may be read. A single type's has no `documentId`. */
  async admitRecord(documentId: unknown, read: () => unknown): Promise<unknown> {
    const where = this.validator.schema.kind === 'singleType' ? {} : { documentId: documentId ?? null };
    const record = (await this.find(where)) && ((await read()) as Fields | undefined);
    return (await this.admit({ id: record?.id ?? null }, record)) ? record : undefined;
  }

  /** A new entry holds only what the viewer has typed, so there the filter is for what is told of other entries. */
  async screen(findings: readonly Finding[]): Promise<Finding[]> {
    if (this.entry) return this.entry.screen(findings);
    const tellsOfOthers = ({ rule: { check, field } }: Finding): boolean =>
      this.skips.tellsOfLinked(check, field) || Boolean(check?.rule.lookup && lookupOf(check).total);
    if (!findings.some(tellsOfOthers)) return [...findings];
    const screened = await (await this.reader()).ofNew().screen(findings.filter(tellsOfOthers));
    return [...findings.filter((finding) => !tellsOfOthers(finding)), ...screened];
  }

  /** A transform or an exclusion can put any stored value into the output, so all that was read has to be readable. */
  async mayShowOutput(): Promise<boolean> {
    const { schema, app } = this.validator;
    const probes: Finding[] = [];
    for (const row of this.rows) {
      walkComponents(schema, row, app.components, (holder, data, keys) => {
        for (const key of Object.keys(data).filter((name) => isContent(holder, name)))
          probes.push(new Finding(PROBE, [...keys, key].join('.'), row));
      });
    }
    const passed = new Set(await this.entry?.screen(probes));
    return probes.every((probe) => passed.has(probe));
  }

  private async admitWrite(write: Write): Promise<Write> {
    const { creates, stored, ids, draft, locale } = write;
    if (creates === 'entry') return write;
    // A new locale has no row yet, and starts with values of the others.
    const where = creates || stored?.id === undefined ? { documentId: ids[0] ?? null } : { id: stored.id };
    if (await this.admit(where, stored)) return write;
    const asNew = { ...PUBLISHED_CREATE, draft, locale };
    return this.validator.schema.kind === 'singleType' ? asNew : unread(asNew, ids.slice(0, 1));
  }

  private async admit(where: object, row: Fields = {}): Promise<boolean> {
    const entry = await this.find(where);
    if (entry) this.rows.push(row);
    else this.lacksEntry = true;
    this.entry = entry ?? this.entry;
    return entry !== undefined;
  }

  private async find(where: object): Promise<ReadableEntry | undefined> {
    return (await (await this.reader()).entries(where, { limit: 1 }))[0];
  }

  private reader(): Promise<Reader> {
    return (this.opened ??= Reader.open(this.strapi, this.validator, this.viewer.ctx));
  }
}
