/** Notes what a gate has found, for the call that is being observed. */
import type { Blame } from '../../content/setup/blame';
import type { Finding } from '../../engine/finding';
import { eventOf } from '../../engine/on-failure';
import type { Run } from '../../engine/run';
import { noteEvent } from './observation';

export class Witness {
  constructor(
    /** The gate's refusals are only reported. */
    readonly reports: boolean,
    private readonly blame: Blame,
  ) {}

  /** Its errors, or else its warnings. `cause` is the finding that names the validator, where that is another entry's. */
  note(run: Run, cause: Finding | undefined = run.errors?.[0] ?? run.warnings[0]): void {
    if (!cause) return;
    noteEvent((call) => {
      const event = eventOf(run, this.reports, this.blame(cause));
      // Only the verdict knows that an update adds a locale, or on Strapi 4 that it publishes.
      const { uid, action } = run.context.history?.write ?? {};
      return event && uid === call.uid && call.action === 'update' ? { ...event, action } : event;
    });
  }
}
