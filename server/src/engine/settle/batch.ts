import type { StoreRequest } from '../store';
import type { Budget, Question as Planned } from './budget';

/** How a batch is put to the store. */
export interface Asking<Question, Answer> {
  ask(questions: readonly Question[], request: StoreRequest): Promise<Answer[]> | undefined;
  isAnswer(answer: unknown): boolean;
  /** What the store owes, for the log. */
  owed: string;
}

/** The distinct questions of one kind to one model, which are one query. */
export class Batch<Question extends Planned, Answer> {
  /** A write rests on its answers. */
  claimed = false;
  private readonly questions: Question[] = [];
  private readonly positions = new Map<string, number>();
  private answers: Answer[] = [];

  constructor(
    private readonly asking: Asking<Question, Answer>,
    private readonly budget: Budget,
  ) {}

  add(question: Question): number {
    this.budget.plan(question);
    const key = JSON.stringify(question);
    let position = this.positions.get(key);
    if (position === undefined) {
      this.budget.spend();
      this.positions.set(key, (position = this.questions.push(question) - 1));
    }
    return position;
  }

  async ask(request: StoreRequest): Promise<void> {
    const { questions, asking } = this;
    if (questions.length === 0) return;
    const answers = await asking.ask(questions, request);
    // A missing answer would otherwise read as "free".
    if (!Array.isArray(answers) || questions.some((_, position) => !asking.isAnswer(answers[position]))) {
      throw new Error(`The store did not give ${asking.owed}.`);
    }
    this.answers = answers;
  }

  answer(position: number): Answer {
    return this.answers[position] as Answer;
  }
}
