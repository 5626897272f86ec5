/** Claims as documents that expire. Their key is the `_id`, which is unique without an index of ours. */
import { randomBytes } from 'crypto';
import type { Release } from '../../engine/store';
import type { Fields } from '../../language/values';
import { CLAIM_TABLE } from '../sql/claims';

/** A Mongoose connection. */
export interface Collections {
  base: { Types: { ObjectId: new (digits: string) => unknown } };
  collection(name: string): {
    insertMany(documents: Fields[], options: Fields): Promise<unknown>;
    deleteMany(filter: Fields, options: Fields): Promise<unknown>;
    updateMany(filter: Fields, change: Fields, options: Fields): Promise<{ matchedCount: number }>;
  };
}

/** A connection may be set not to wait for an answer, and a duplicate would then go unnoticed. */
const ACKNOWLEDGED = { writeConcern: { w: 1 } };

export class ClaimCollection {
  private swept = false;

  constructor(private readonly connection: Collections) {}

  /** As `Store.claim`. */
  async claim(keys: readonly string[], ms: number): Promise<Release | undefined> {
    const collection = this.connection.collection(CLAIM_TABLE);
    const $in = keys.map((key) => new this.connection.base.Types.ObjectId(key.slice(0, 24)));
    const holder = randomBytes(16).toString('hex');
    const clear = async (): Promise<void> => {
      const expired = { expires: { $lt: new Date() } };
      // The first time, whatever killed processes have left goes too.
      const others = this.swept ? { _id: { $in }, ...expired } : expired;
      this.swept = true;
      await collection.deleteMany({ $or: [{ _id: { $in }, holder }, others] }, ACKNOWLEDGED);
    };

    const lease = (): Fields => ({ expires: new Date(Date.now() + ms) });
    const renew = async (): Promise<boolean> =>
      (await collection.updateMany({ _id: { $in }, holder }, { $set: lease() }, ACKNOWLEDGED)).matchedCount ===
      $in.length;
    try {
      const claims = $in.map((_id) => ({ _id, holder, ...lease() }));
      await collection.insertMany(claims, ACKNOWLEDGED);
      return Object.assign(clear, { renew });
    } catch (error) {
      if ((error as Fields).code !== 11000) throw error;
      await clear();
      return undefined;
    }
  }
}
