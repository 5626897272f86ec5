/** Laravel's Precognition protocol: a form asks what its request would be told, and the controller does not run. */
import type { Filter } from '../engine/context';
import type { FieldError } from '../engine/result';
import { own } from '../language/values';
import { AskedFields } from './asked-fields';
import type { HttpContext } from './context';
import { respond } from './respond';

export const isLive = (ctx: HttpContext): boolean => own(ctx.request.headers, 'precognition') === 'true';

const checks = new WeakMap<object, LiveCheck>();

/** One live request. It gathers the errors of each live validator on the route, and the last one answers. */
export class LiveCheck {
  private readonly errors: FieldError[] = [];
  private message: string | undefined = undefined;

  private constructor(private readonly ctx: HttpContext) {
    ctx.set('Precognition', 'true');
  }

  static of(ctx: HttpContext): LiveCheck {
    const check = checks.get(ctx) ?? new LiveCheck(ctx);
    checks.set(ctx, check);
    return check;
  }

  /** `holder` is the key that the fields are sent under, if any. Without the header, all fields are asked for. */
  asked(holder: string | undefined): AskedFields {
    const only = own(this.ctx.request.headers, 'precognition-validate-only');
    return new AskedFields(typeof only === 'string' ? only.split(',') : undefined, holder);
  }

  note(message: string, errors: readonly FieldError[], asked: AskedFields): void {
    this.message ??= message;
    for (const error of errors) this.errors.push({ ...error, field: asked.nameOf(error.field) ?? error.field });
  }

  answer(): void | Promise<void> {
    const { ctx, message, errors } = this;
    if (message !== undefined) return respond(ctx, 'laravel', { status: 422, message, errors });
    ctx.set('Precognition-Success', 'true');
    ctx.status = 204;
  }
}

/**
 * An answer about a password would let anyone with the session guess it, as often as they like, unseen by whatever
 * counts failed requests. The protocol has no place for warnings.
 */
export const onlyAsked =
  (asked: AskedFields): Filter =>
  (field, { check, tier }) =>
    tier !== 'warn' && check?.rule.kind !== 'password' && (field === '' || asked.nameOf(field) !== undefined);
