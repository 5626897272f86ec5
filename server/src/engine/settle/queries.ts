import { own } from '../../language/values';
import { isNumeral } from '../../rules/decimals';
import type { Hold } from '../claims/hold';
import { claimValues, type Claim } from '../claims/values';
import { isClaimed } from '../models';
import type { Probe, StoreModel, StoreRequest, Tallied, Tally } from '../store';
import { Batch, type Asking } from './batch';
import type { Budget, Question as Planned } from './budget';

/** All that a request asks of the models, and what it has to claim before. */
export class Queries {
  private readonly batches = new Map<string, Batch<Planned, unknown>>();
  private readonly claims: Claim[] = [];

  constructor(private readonly budget: Budget) {}

  probes(model: StoreModel, column: string): Batch<Probe, boolean> {
    return this.batch(`${model.name}\0${column}`, () => ({
      ask: (probes, request) => model.has(column, probes, request),
      isAnswer: (answer) => typeof answer === 'boolean',
      owed: `one boolean for each value of ${model.name}.${column}`,
    }));
  }

  tallies(model: StoreModel): Batch<Tally, Tallied> {
    return this.batch(model.name, () => ({
      ask: (tallies, request) => model.tally?.(tallies, request),
      isAnswer: (answer) => isNumeral(own(answer, 'others')) && isNumeral(own(answer, 'own') ?? 0),
      owed: `a number for each total of ${model.name}`,
    }));
  }

  /** Does nothing for a rule that no other write can make untrue. */
  claim(batch: { claimed: boolean }, claim: Claim): void {
    if (!isClaimed(claim.pending.check)) return;
    batch.claimed = true;
    this.claims.push(claim);
  }

  /** With a hold, the claims come first, so that things stay as they are found. */
  async ask(request: StoreRequest, hold: Hold | undefined): Promise<void> {
    if (hold && this.claims.length > 0) await claimValues(hold, this.claims);
    await Promise.all(
      [...this.batches.values()].map((batch) =>
        batch.ask(hold && batch.claimed ? { ...request, claimed: true } : request),
      ),
    );
  }

  private batch<Question extends Planned, Answer>(
    key: string,
    asking: () => Asking<Question, Answer>,
  ): Batch<Question, Answer> {
    const batch = this.batches.get(key) ?? new Batch(asking(), this.budget);
    this.batches.set(key, batch);
    return batch as Batch<Question, Answer>;
  }
}
