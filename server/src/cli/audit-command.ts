import { byVersion, severityOf, type Problems, type Versioned } from '../content/audit/versions';
import type { FieldError } from '../engine/result';
import type { AuditEntry, Audits, Progress } from '../hosts/strapi/audits';
import { ConfigError } from '../language/config-error';
import { Mistake } from '../language/problems';
import { findPackage } from '../loader/folders';
import { counted, FINDINGS, FINE, WRONG_CALL, WrongCall, type Call, type Command, type Outcome } from './command';
import { printingAside } from './modules';
import { ProgressLine } from './progress';
import { strapiMajorOf } from './project';
import { causeOf, openApp } from './strapi-app';
import { printableLine } from './terminal';

interface Service {
  audit: Audits['entries'];
}

function formatEntry(entry: AuditEntry, { errors, warnings }: Problems<Versioned<FieldError>>): string {
  const { uid, documentId, id, locale, status, title } = entry;
  const name = String(documentId ?? id);
  const heading = `${uid} ${name} (${[locale, status].filter(Boolean).join(', ')})`;
  const formatFault = (kind: string, { field, message, validation, version }: Versioned<FieldError>): string => {
    const isInAll = version === 'both' || status === 'draft';
    return `  ${kind} ${field || 'entry'}: ${message} (${validation})${isInAll ? '' : ` [${version} only]`}`;
  };
  const lines = [
    title === name ? heading : `${heading} ${JSON.stringify(title)}`,
    ...errors.map((one) => formatFault('error  ', one)),
    ...warnings.map((one) => formatFault('warning', one)),
  ];
  return `${lines.map(printableLine).join('\n')}\n`;
}

const stopped = (error: unknown): Error => new Error(`The audit stopped: ${causeOf(error)}`);

/** Prints each entry as it is found, so that memory does not grow with their number. */
async function report(service: Service, { operands: [uid], options, print }: Call): Promise<Outcome> {
  const asJson = options['--json'] === true;
  const line = new ProgressLine(process.stderr);
  const checked = new Map<string, number>();
  const progress = (state: Progress): void => {
    checked.set(state.uid, state.checked);
    line.show(state);
  };

  const counts = { live: 0, error: 0, warning: 0 };
  let listed = 0;
  try {
    for await (const entry of service.audit(uid, progress)) {
      line.clear();
      const problems = byVersion(entry, entry.live);
      await print(
        asJson ? `${listed ? ',' : '{ "entries": ['}\n  ${JSON.stringify(entry)}` : formatEntry(entry, problems),
      );
      listed++;
      counts[severityOf(problems)]++;
    }
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    if (error instanceof Mistake)
      throw new WrongCall(error.message + (error.suggestion ? ` Did you mean "${error.suggestion}"?` : ''));
    if (!asJson || listed === 0) throw stopped(error);
    await print(`\n], "error": ${JSON.stringify(stopped(error).message)} }\n`);
    return { code: WRONG_CALL, text: '' };
  } finally {
    line.clear();
  }

  // An audit of nothing must not pass in CI.
  if (checked.size === 0) throw new WrongCall('No validator has "enforce", so there is nothing to audit.');
  const refused = counts.live + counts.error;
  const code = refused > 0 ? FINDINGS : FINE;
  const total = [...checked.values()].reduce((sum, count) => sum + count, 0);
  const live = counts.live > 0 ? `${counted(counts.live, 'entry is', 'entries are')} live with errors.\n` : '';
  const text = `${live}${counted(total, 'entry', 'entries')} checked: ${refused} with errors, ${counts.warning} with warnings only.`;
  if (listed === 0) return { code, text, json: { entries: [] } };
  if (asJson) await print('\n] }\n');
  return { code, text };
}

export const audit: Command = {
  options: {},
  mostOperands: 1,
  opensApp: true,

  run(call) {
    if ((strapiMajorOf(call.root) ?? 0) < 4 || !findPackage('@strapi/strapi', call.root)) {
      throw new WrongCall('"audit" needs the root of a Strapi 4 or 5 app, with its dependencies installed.');
    }
    return printingAside(async () => {
      const app = await openApp(call.root).catch((error: unknown) => Promise.reject(stopped(error)));
      try {
        const service = app.plugin('validator')?.service('validator') as Service | undefined;
        if (!service) throw new WrongCall('The plugin is disabled, or is not among the dependencies of this app.');
        return await report(service, call);
      } finally {
        await app.db.destroy();
      }
    });
  },
};
