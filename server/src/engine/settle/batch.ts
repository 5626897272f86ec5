import type { Probe, StoreModel, StoreRequest } from '../store';
import type { Budget } from './budget';

/** The distinct probes of one column, which are one query. */
export class Batch {
  private readonly probes: Probe[] = [];
  private readonly positions = new Map<string, number>();
  private answers: boolean[] = [];

  constructor(
    readonly model: StoreModel,
    readonly column: string,
    private readonly budget: Budget,
  ) {}

  add(probe: Probe): number {
    const key = JSON.stringify(probe);
    let position = this.positions.get(key);
    if (position === undefined) {
      this.budget.spend();
      this.positions.set(key, (position = this.probes.push(probe) - 1));
    }
    return position;
  }

  async ask(request: StoreRequest): Promise<void> {
    if (this.probes.length === 0) return;
    const answers = await this.model.has(this.column, this.probes, request);
    // A missing answer would otherwise read as "free".
    if (!Array.isArray(answers) || this.probes.some((_, position) => typeof answers[position] !== 'boolean')) {
      throw new Error(`The store did not give one boolean for each value of ${this.model.name}.${this.column}.`);
    }
    this.answers = answers;
  }

  found(position: number): boolean {
    return this.answers[position] === true;
  }
}
