/**
 * An entry's row, components, links and lookups are read by one query after another. A save that comes between them
 * leaves a mix of two versions, whose faults neither has. So a finding stands only if the entry is the same afterwards.
 */
import type { Finding } from '../../engine/finding';
import type { Fields } from '../../language/values';
import { same } from '../merge/same';
import type { Page, Pages } from './pages';

/** How often an entry that keeps changing is read again. */
const MOST_ROUNDS = 20;

/** An entry that has errors or warnings. */
export interface Faulty {
  row: Fields;
  findings: Finding[];
}

interface Steps {
  judge(rows: readonly Fields[]): Promise<Faulty[]>;
  reread: Pages['reread'];
  /** Milliseconds for which an entry must stay the same. */
  rest: number;
}

const keyOf = ({ level, field, rule }: Finding): string => `${level} ${rule.name} ${field}`;

/** The faulty rows of a page. One that never stays the same has the faults that every reading had. */
export async function confirmedFaults(page: Page, { judge, reread, rest }: Steps): Promise<Faulty[]> {
  const confirmed: Faulty[] = [];
  let { readAt } = page;
  let doubted = await judge(page.rows);
  let lasting = doubted;

  for (let round = 0; round < MOST_ROUNDS && doubted.length > 0; round++) {
    const wait = Math.min(rest, readAt + rest - Date.now());
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
    const before = byId(doubted);
    // An entry that has changed once may be saved so often that a save comes into every reading.
    const now = await reread(
      doubted.map(({ row }) => row),
      { snapshot: round > 0 },
    );
    const changed: Fields[] = [];
    for (const row of now.rows) {
      const faulty = before.get(row.id);
      if (faulty && same(faulty.row, row)) confirmed.push(faulty);
      else changed.push(row);
    }
    ({ readAt } = now);
    doubted = await judge(changed);
    lasting = common(doubted, lasting);
  }
  return [...confirmed, ...lasting];
}

const byId = (all: readonly Faulty[]): Map<unknown, Faulty> => new Map(all.map((one) => [one.row.id, one]));

/** The entries of `later`, with only the findings that they have in `earlier` too. */
function common(later: readonly Faulty[], earlier: readonly Faulty[]): Faulty[] {
  const known = byId(earlier);
  return later.flatMap(({ row, findings }) => {
    const keys = new Set(known.get(row.id)?.findings.map(keyOf));
    const kept = findings.filter((finding) => keys.has(keyOf(finding)));
    return kept.length > 0 ? { row, findings: kept } : [];
  });
}
