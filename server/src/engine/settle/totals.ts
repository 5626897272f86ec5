import type { Lookup, Total } from '../../language/lookup';
import type { Explanation } from '../../language/contexts';
import { compare, minus, plus, toExact, type Exact } from '../../rules/decimals';
import { explainScope } from '../../rules/lookup-arguments';
import type { Pending, Run } from '../run';
import type { Probe, Tallied } from '../store';
import type { Budget } from './budget';
import type { Queries } from './queries';
import { limitColumnOf, limitPathOf, scopesOf, unsentValue, type Target } from './scopes';
import { mayCount, shareOf, whereOf } from './share';
import { Siblings } from './siblings';
import type { Targets } from './targets';
import { failWith, PASSES, UNKNOWN, type Verdict } from './verdict';

interface Limit {
  /** `NaN` if its field gives no number. */
  most: Exact;
  /** The write itself brings it down. */
  isLowered: boolean;
}

/** Answers `max_count`, `max_sum` and `no_overlap`. A span is a count with the limit 1, among the spans that it meets. */
export class Totals {
  private readonly counting = new Set<Pending>();
  private readonly siblings = new Map<Lookup, Map<string, Siblings>>();

  constructor(
    private readonly run: Run,
    private readonly targets: Targets,
    private readonly queries: Queries,
    private readonly budget: Budget,
  ) {}

  /** Finds the uses of a rule whose records count. A rule may have been deferred more than once for one field. */
  async load(all: readonly Pending[]): Promise<void> {
    const seen = new Map<Pending['check'], Set<string>>();
    const distinct = all.filter((pending) => {
      const fields = seen.get(pending.check) ?? new Set();
      seen.set(pending.check, fields);
      return fields.size < fields.add(`${pending.source}:${pending.field}`).size;
    });
    const counts = await Promise.all(distinct.map((pending) => mayCount(pending, this.targets.of(pending), this.run)));
    for (const [index, pending] of distinct.entries()) if (counts[index]) this.counting.add(pending);
  }

  plan(pending: Pending): Verdict {
    const { run, queries } = this;
    const target = this.targets.of(pending);
    const { lookup, model, record } = target;
    const share = this.counting.has(pending) ? shareOf(pending, target, run) : null;
    if (share === null || (share?.amount === 0 && !record)) return PASSES;
    const scopes = scopesOf(pending, target, run, this.budget);
    if (!share || !scopes) return () => failWith(pending, UNKNOWN);

    const { published, anyLocale } = lookup;
    const ignoreCase = lookup.ignoreCase || lookup.scope.some((column) => model.caseless?.includes(column));
    const { sum, span } = share;
    const options = { where: whereOf(target), ignoreCase, published, anyLocale, except: record, sum, span };
    const batch = queries.tallies(model);
    const asked = scopes.map((scope) => ({
      position: batch.add({ scope, ...options }),
      // The draft will have been saved by then, so only the published version can still hold a larger share.
      live: run.history.savesFirst ? batch.add({ scope, ...options, published: true }) : undefined,
      amount: this.siblingsIn(target, scope).add(share),
    }));
    queries.claim(batch, { pending, model, probes: scopes.map((scope) => ({ value: null, scope, except: record })) });

    const limit = this.limitOf(pending, target);
    return () => {
      const over = asked.find(({ position, live, amount }) => {
        const { others, own } = batch.answer(position);
        return !this.fits(amount(), { others, own: live === undefined ? own : batch.answer(live).own }, limit);
      });
      return !over || failWith(pending, this.explain(lookup, limit.most, batch.answer(over.position)));
    };
  }

  /**
   * A scope may be over its limit already, and a write that leaves it no fuller is not to blame. Publishing and the audit
   * judge the entry as it is, so there only a record that gives something back passes.
   */
  private fits(amount: Exact, { others, own: before = 0 }: Tallied, { most, isLowered }: Limit): boolean {
    const growth = compare(amount, before);
    const answersForAll = isLowered || this.run.history.publishesSaved;
    return growth < 0 || (growth === 0 && (amount === 0 || !answersForAll)) || compare(plus(others, amount), most) <= 0;
  }

  private limitOf(pending: Pending, target: Target): Limit {
    const { lookup, model } = target;
    const path = limitPathOf(pending);
    if (!path) return { most: lookup.total?.limit as Exact, isLowered: false };
    const sent = (pending.args as unknown[])[lookup.inputs.length + 1];
    const column = limitColumnOf(pending, model);
    const kept = column === undefined ? undefined : unsentValue(target, column, this.run);
    const most = toExact(sent === undefined ? kept : sent);
    const hasPrevious = path.from !== 'context' && this.run.knowsPrevious;
    const before = toExact(kept ?? (hasPrevious && this.run.previousAt(path.keysFrom(pending.field.split('.')))));
    return { most, isLowered: !Number.isNaN(before) && !(compare(most, before) >= 0) };
  }

  /** What other records come to, and a limit that a linked one holds, are for those who may read them. */
  private explain(lookup: Lookup, most: Exact, { others }: Tallied): Explanation | undefined {
    const { columns, limit } = lookup.total as Total;
    if (columns.length > 1) return explainScope(lookup);
    const isTrusted = ['admin', 'app'].includes(this.run.writer.kind);
    if (Number.isNaN(most)) return { wording: isTrusted ? 'noLimit' : 'unknown' };
    const values = { limit: String(most), left: compare(most, others) > 0 ? String(minus(most, others)) : '0' };
    if (isTrusted) return { wording: columns.length > 0 ? 'left' : 'limit', values };
    return { wording: limit === undefined ? undefined : 'limit', values };
  }

  private siblingsIn({ lookup, model }: Target, scope: Probe['scope']): Siblings {
    const spelt = Object.entries(scope).map(([name, value]) => {
      const text = value === null ? null : String(model.column?.(name)?.read(value) ?? value);
      return lookup.ignoreCase ? text?.toLowerCase() : text;
    });
    const known = this.siblings.get(lookup) ?? new Map<string, Siblings>();
    const siblings = known.get(JSON.stringify(spelt)) ?? new Siblings(model, this.budget);
    this.siblings.set(lookup, known.set(JSON.stringify(spelt), siblings));
    return siblings;
  }
}
