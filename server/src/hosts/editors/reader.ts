/** The administrator who asks, and what they are told of one content type. Every finding reaches them through here. */
import { linkColumns } from '../../content/read/link-targets';
import type { EntryValidator } from '../../content/setup/entry-validator';
import type { Write } from '../../content/write';
import type { Request } from '../../content/writer';
import type { Finding } from '../../engine/finding';
import { readInTime } from '../../engine/time-limit';
import type { Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import type { Problem } from './contract';
import { rightsOf, type Rights, type Subject } from './rights';
import { rowOf, RULE_ERROR, Screen } from './screen';
import { Wording } from './wording';

/** For the findings of one entry. */
export interface Teller {
  /** As much of them as may be read. */
  screen(findings: readonly Finding[]): Promise<Finding[]>;
  /** The same, in an editor's words. */
  tell(findings: readonly Finding[]): Promise<Problem[]>;
}

export interface ReadableEntry extends Teller {
  /** Its `id`, and where it has them its `documentId`, `locale` and `publishedAt`. */
  row: Fields;
  title: string;
}

export class Reader {
  private readonly filter: Screen;
  private readonly logged = new Set<string | undefined>();

  private constructor(
    private readonly strapi: Strapi,
    readonly validator: EntryValidator,
    private readonly rights: Rights,
    readonly wording: Wording,
    /** Finds the entries that they may read. `undefined` if there can be none. */
    readonly where: object | undefined,
  ) {
    this.filter = new Screen(validator, rights, wording.phrases);
  }

  static async open(strapi: Strapi, validator: EntryValidator, request: Request | undefined): Promise<Reader> {
    const rights = rightsOf(strapi, request);
    const wording = await Wording.load(strapi, validator, request);
    return new Reader(strapi, validator, rights, wording, await rights.where(validator.schema.uid));
  }

  /** The rows that match `where` and may be read. `paging` takes `orderBy` and `limit`. With `field`, that must be readable too. */
  async entries(where: object, paging: object = {}, field?: string): Promise<ReadableEntry[]> {
    const { schema, behavior, program } = this.validator;
    const { names } = this.wording;
    if (!this.where) return [];
    const keys = linkColumns(schema, behavior);
    const { mainField } = names;
    const select = [...new Set([...keys, mainField ?? 'id'])];
    const query = { ...paging, select, where: { $and: [this.where, where] } };
    const found = await readInTime(program.setup, this.strapi.db.query(schema.uid).findMany(query));

    const shows = ({ id }: Fields, key: string): boolean =>
      this.rights.mayRead({ uid: schema.uid, row: id as number }, key);
    const rows = field === undefined ? found : await this.knowing(() => found.filter((row) => shows(row, field)));
    const titled = await this.knowing(() => rows.map((row) => mainField !== undefined && shows(row, mainField)));
    return rows.map((row, index) => ({
      row: Object.fromEntries(keys.map((key) => [key, row[key]])),
      title: names.titleOf(titled[index] ? row : undefined, (row.documentId ?? row.id) as string | number),
      ...this.of(row.id as number),
    }));
  }

  /** What the entry of a write is known by. Whoever asked for the write has named its id. */
  async titleOf(write: Write): Promise<string> {
    const [entry] = await this.entries({ id: write.stored?.id ?? null });
    return entry?.title ?? String(write.ids[0]);
  }

  ofWrite(write: Write): Teller {
    return this.of(rowOf(write));
  }

  ofNew(): Teller {
    return this.of('new');
  }

  private of(row: Subject['row']): Teller {
    const screen = (findings: readonly Finding[]): Promise<Finding[]> => {
      findings.forEach((finding) => this.logException(finding));
      return this.knowing(() => this.filter.pass(findings, row));
    };
    return { screen, tell: async (findings) => (await screen(findings)).map((one) => this.wording.problem(one)) };
  }

  /** Asks again for as long as the answer has rested on a right that was not known. */
  private async knowing<Answer>(ask: () => Answer): Promise<Answer> {
    let answer = ask();
    while (await readInTime(this.validator.program.setup, this.rights.learn())) answer = ask();
    return answer;
  }

  private logException({ rule: { name, check, details } }: Finding): void {
    if (name !== RULE_ERROR || check || this.logged.has(details.text)) return;
    this.logged.add(details.text);
    this.strapi.log.error(`[validator] An entry of ${this.validator.schema.uid} could not be checked: ${details.text}`);
  }
}
