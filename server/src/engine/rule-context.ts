import { readText } from '../language/read-field';
import type { Change, ChangeContext, Explanation, TestContext, WriteFacts, Writer } from '../language/contexts';
import type { Fields } from '../language/values';
import { giveReason } from '../rules/reasons';
import type { Keys, RequestContext } from './context';
import type { History } from './history';
import type { Setup } from './options';

/** What the members that few rules ask for are worked out from. */
export interface Asker {
  readonly body: unknown;
  readonly setup: Setup;
  readonly context: RequestContext;
  readonly history: History;
  readonly writer: Writer;
}

/** It is not enumerable, so that a rule which logs or copies its context does not meet the whole run. */
const ASKER = Symbol('asker');

/** One is made for each call of a rule, so that rules which run together keep their messages apart. */
export class CallContext implements TestContext {
  declare readonly [ASKER]: Asker;

  constructor(
    asker: Asker,
    readonly user: unknown,
    readonly params: Fields,
    readonly query: Fields,
    readonly headers: Fields,
    readonly locale: string,
    readonly field: string,
    readonly parent: unknown,
    readonly body: unknown,
  ) {
    Object.defineProperty(this, ASKER, { value: asker });
  }

  /** A getter, so that it works when it is destructured, and costs nothing until then. */
  get fail(): TestContext['fail'] {
    return (message, values = {}) => {
      const texts = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value)]));
      return giveReason(this, {
        message: message === undefined ? undefined : readText(message),
        explanation: { values: texts },
      });
    };
  }

  get previous(): unknown {
    const { history, body } = this[ASKER];
    return history.previousAt(body, history.finder.keysIn(body, this.field));
  }

  get write(): WriteFacts | undefined {
    return this[ASKER].history.write;
  }

  get writer(): Writer {
    return this[ASKER].writer;
  }

  get state(): Fields {
    return (this[ASKER].context.state ?? {}) as Fields;
  }

  get strapi(): unknown {
    return this[ASKER].setup.host?.strapi;
  }
}

/** The context of a rule that judges the change at `keys`. */
export function withChange(context: CallContext, keys: Keys): ChangeContext {
  const { history, body } = context[ASKER];
  const change: Change = history.changeAt(body, keys);
  return Object.assign(context, {
    change,
    because: (explanation: Explanation) => giveReason(context, { explanation }),
  });
}
