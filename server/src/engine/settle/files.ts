import { factsOf } from '../../files/facts';
import { storedTypes } from '../../files/formats';
import type { FileFacts } from '../../language/rule';
import { listOf } from '../../language/values';
import type { Pending, Run } from '../run';
import type { Scalar } from '../store';
import { asUpload, type Upload } from '../upload';
import type { Budget } from './budget';
import { targetsOf } from './values';

const OPEN_AT_ONCE = 4;

/** Answers a request's file rules. Each upload is read once, and all media entries are one query. */
export class Files {
  private readonly uploads = new Map<unknown, Upload>();
  /** The keys of the files whose dimensions some rule judges. */
  private readonly measured = new Set<unknown>();
  private readonly mediaIds = new Set<Scalar>();
  /** By file object or by media id. */
  private readonly facts = new Map<unknown, FileFacts>();

  constructor(
    private readonly run: Run,
    private readonly budget: Budget,
  ) {}

  /** The function that it returns gives the verdict, once `ask` is done. */
  plan(pending: Pending): () => boolean {
    const { value, check, args } = pending;
    const named = listOf(value).map((item) => this.note(item));
    if (check.rule.measures) named.flat().forEach((key) => this.measured.add(key));
    const passes = (key: unknown): boolean => {
      const facts = this.facts.get(key);
      const verdict = facts && check.rule.file?.(facts, args);
      if (verdict === 'unknown') pending.rule = pending.rule.with({ wording: verdict });
      return verdict === true;
    };
    return () => named.every((keys) => keys?.every(passes));
  }

  async ask(): Promise<void> {
    const queue = [...this.uploads];
    const readUploads = async (): Promise<void> => {
      for (let next = queue.pop(); next; next = queue.pop()) {
        const [key, upload] = next;
        this.facts.set(key, await factsOf(upload.buffer ?? upload.path, upload, this.measured.has(key)));
      }
    };
    await Promise.all([this.readMedia(), ...queue.slice(0, OPEN_AT_ONCE).map(readUploads)]);
  }

  /** The keys of the files that `item` stands for; `undefined` if it is not a file. */
  private note(item: unknown): unknown[] | undefined {
    const upload = asUpload(item);
    if (upload) {
      this.uploads.set(item, upload);
      return [item];
    }
    const { store } = this.run.setup;
    const ids = store?.media && !Array.isArray(item) ? targetsOf(item, store) : undefined;
    for (const id of ids ?? []) {
      if (!this.mediaIds.has(id)) this.budget.spend();
      this.mediaIds.add(id);
    }
    return ids;
  }

  private async readMedia(): Promise<void> {
    const ids = [...this.mediaIds];
    const entries = ids.length > 0 ? await this.run.setup.store?.media?.(ids) : [];
    entries?.forEach((entry, index) => {
      if (!entry) return;
      const { extension, mime, bytes, width, height, alternativeText } = entry;
      const size = width && height ? { width, height } : undefined;
      this.facts.set(ids[index], { types: storedTypes(extension, mime), bytes, stored: true, size, alternativeText });
    });
  }
}
