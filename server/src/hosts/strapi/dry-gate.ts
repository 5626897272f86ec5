import { copyFor } from '../../engine/dry-run';
import type { Line } from './entry-turn';
import { Gate } from './gate';
import { Passage, type JudgedCall } from './passage';

/** The gate of a dry run. It judges a copy of the data, and makes no write wait for another. */
export class DryGate extends Gate {
  override inTurn<T>(_ids: readonly unknown[], _line: Line, action: () => Promise<T>): Promise<T> {
    return action();
  }

  override open<T>(call: JudgedCall, _line: Line, action: (passage: Passage) => Promise<T>): Promise<T> {
    const state = this.strapi.requestContext.get()?.state;
    const data = copyFor(this.validator.program.setup, call.data);
    return action(
      new Passage(this, { ...call, data }, { state, hold: undefined, entries: undefined, take: undefined }),
    );
  }
}
