import { generateEntry } from '../engine/generate/entry';
import type { Predicate } from '../engine/generate/pass';
import { eventOfProgram, tell } from '../engine/on-failure';
import type { Program } from '../engine/program';
import { ValidationError, type Result } from '../engine/result';
import type { Run } from '../engine/run';
import { describe, type Description } from '../export/describe';
import { examples, schemas, standard } from '../export/on-demand';
import { unreadableRun } from '../http/verdict';
import { PARTS, type Part } from '../language/definition';
import type { JsonSchema } from '../language/json-schema';
import type { Context } from '../language/contexts';
import { isPlainInput, readInput } from './input';
import { WHOLE_BODY, type Framing } from './one-value';
import { reporting, type Judge } from './report';
import { toStandardResult, type AnyInput, type StandardResult, type StandardSchema } from './standard-schema';

/** A compiled validator. It holds no state, and its functions work without it, as callbacks. */
export interface Validator<Output = unknown, Input = AnyInput> {
  /** Rejects only when there is no verdict: the database failed, or a custom rule threw. */
  validate(body: unknown, context?: Context): Promise<Result<Output>>;
  /** Throws if the validator has a database, file or async rule. */
  validateSync(body: unknown, context?: Context): Result<Output>;
  /** Gives the output, or rejects with a `ValidationError`. */
  assert(body: unknown, context?: Context): Promise<Output>;
  /** Gives the output, or throws a `ValidationError`. It has the limit of `validateSync`. */
  assertSync(body: unknown, context?: Context): Output;
  /** Wraps a function so that its first argument is asserted, and replaced by the output. */
  guard<This, Rest extends unknown[], Returned>(
    fn: (this: This, value: Output, ...rest: Rest) => Returned,
  ): (this: This, body: unknown, ...rest: Rest) => Promise<Awaited<Returned>>;
  /** As `guard`, for a function that must not become async. Throws at once if the validator cannot be synchronous. */
  guardSync<This, Rest extends unknown[], Returned>(
    fn: (this: This, value: Output, ...rest: Rest) => Returned,
  ): (this: This, body: unknown, ...rest: Rest) => Returned;
  /** The resolved fields and rules, as JSON. */
  describe(): Description;
  /** JSON Schema 2020-12 of the body as a client sends it, or of another part. What it cannot say is under `x-rules`. */
  toJSONSchema(options?: { part?: Part }): JsonSchema;
  /** A body that passes all but the database and async rules. Throws, naming the field, if it finds none. */
  example(context?: Context): unknown;
  readonly '~standard': StandardSchema<Output, Input>;
}

const validators = new WeakMap<Program, Validator>();

/** The public face of a program. */
export function validatorOf<Output = unknown, Input = AnyInput>(
  program: Program,
  framing = WHOLE_BODY,
): Validator<Output, Input> {
  const validator = validators.get(program) ?? createValidator(program, framing);
  validators.set(program, validator);
  return validator as Validator<Output, Input>;
}

/** For trying a validator out: it gives the verdict whatever the `mode`, and tells nobody. */
export const previewOf = (program: Program): Validator => createValidator(program, WHOLE_BODY, true);

const notSync = (instead: string): Error =>
  new Error(`This validator has a database, file or async rule. Use ${instead}().`);

function createValidator(program: Program, framing: Framing, isPreview = false): Validator {
  const reports = !isPreview && program.plan.mode === 'report';
  const tells = reports || (!isPreview && program.setup.onFailure !== undefined);
  const isWhole = framing === WHOLE_BODY;
  const takesShortcut = isWhole && !tells;

  /** Runs every rule that can answer at once. */
  function start(given: unknown, context?: Context): Run {
    const body = framing.body(given);
    if (isPlainInput(body, context)) return program.start(body, context);
    const input = readInput(program, body, context);
    const { unreadable, fields } = input.payload;
    return unreadable ? unreadableRun(program, input.context, unreadable) : program.start(fields, input.context);
  }

  function resultOf(run: Run): Result {
    const result = program.result(run);
    const event = tells && eventOfProgram(program, run);
    if (event) tell(program.setup, event);
    return framing.result(result);
  }

  async function judge(given: unknown, context?: Context): Promise<Result> {
    if (!program.async) return judgeSync(given, context);
    const run = start(given, context);
    if (run.waits) await program.settle(run);
    return resultOf(run);
  }

  function predicate(): Predicate {
    const allows = program.predicate() ?? (() => false);
    return isWhole ? allows : (given) => allows(framing.body(given));
  }

  function judgeAny(given: unknown, context?: Context): Result {
    if (program.async) throw notSync('validate');
    return takesShortcut && isPlainInput(given, context) ? judgePlain(given, context) : resultOf(start(given, context));
  }

  const judgePlain = (body: unknown, context?: Context): Result => program.judge(program.open(body, context));

  const judgeSync = generateEntry({
    predicate,
    plain: takesShortcut && !program.async ? judgePlain : judgeAny,
    other: judgeAny,
  });

  const refusing: Judge = { validate: judge, validateSync: judgeSync };
  const { validate, validateSync: passSync } = reports ? reporting(program, refusing) : refusing;
  // Calling the wrong method is a mistake in the code, in either mode.
  const validateSync = program.async ? judgeSync : passSync;

  function outputOf(result: Result): unknown {
    if (!result.valid) throw new ValidationError(result.message, result.errors, program.statusOf(result));
    return result.value;
  }

  const toStandard = (run: Run): StandardResult<unknown> => toStandardResult(resultOf(run), run.body, framing);

  async function standardLater(given: unknown): Promise<StandardResult<unknown>> {
    const run = start(given);
    await program.settle(run);
    return toStandard(run);
  }

  const assert = async (body: unknown, context?: Context): Promise<unknown> => outputOf(await validate(body, context));

  function assertSync(body: unknown, context?: Context): unknown {
    if (program.async) throw notSync('assert');
    return outputOf(validateSync(body, context));
  }

  const validator: Validator = {
    validate,
    validateSync,
    assert,
    assertSync,
    guard: <This, Rest extends unknown[], Returned>(fn: (this: This, value: unknown, ...rest: Rest) => Returned) =>
      async function (this: This, body: unknown, ...rest: Rest): Promise<Awaited<Returned>> {
        return await fn.call(this, await assert(body), ...rest);
      },
    guardSync<This, Rest extends unknown[], Returned>(fn: (this: This, value: unknown, ...rest: Rest) => Returned) {
      if (program.async) throw notSync('guard');
      return function (this: This, body: unknown, ...rest: Rest): Returned {
        return fn.call(this, assertSync(body), ...rest);
      };
    },
    describe: () => describe(program.plan),
    toJSONSchema({ part = 'body' } = {}) {
      if (!PARTS.includes(part)) throw new TypeError(`"part" is one of ${PARTS.join(', ')}.`);
      const schema = schemas().toJsonSchema(program.plan, part);
      return part === 'body' ? framing.schema(schema) : schema;
    },
    example: (context) => framing.value(examples().exampleOf(program, context)),
    '~standard': {
      version: 1,
      vendor: 'strapi-plugin-request-validator',
      validate(value) {
        if (reports) return program.async ? assert(value).then(() => ({ value })) : { value: assertSync(value) };
        if (program.async) return standardLater(value);
        const isDirect = takesShortcut && isPlainInput(value, undefined);
        return isDirect ? toStandardResult(validateSync(value), value, framing) : toStandard(start(value));
      },
      jsonSchema: {
        input: ({ target }) => framing.schema(standard().standardJsonSchema(program.plan, 'input', target)),
        output: ({ target }) => framing.schema(standard().standardJsonSchema(program.plan, 'output', target)),
      },
    },
  };
  // tRPC looks for `parseAsync`, then `validateSync`, and only then `~standard`. It takes our `validateSync` for Yup's,
  // which throws, and would let every input through.
  return Object.defineProperty(validator, 'parseAsync', { value: (value: unknown) => assert(value) });
}
