/** What `init` has done, in words. It names entries by their ids, and quotes none of their values. */
import type { Draft, Drafts } from '../init';
import { COMMAND, counted, formatJson } from './command';
import { printableLine } from './terminal';

interface Result extends Omit<Drafts, 'drafts'> {
  written: Draft[];
  /** Their file was there already. */
  unwritten: Draft[];
}

const section = (heading: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [[heading, ...lines.map((line) => `  ${line}`)].map(printableLine).join('\n')] : [];

const evidence = ({ uid, checked }: Draft): string =>
  `${uid}: ${checked > 0 ? `tried on ${counted(checked, 'entry', 'entries')}` : 'no entries to try it on'}`;

const rulesOf = ({ definition }: Draft): string[] =>
  Object.entries(definition.rules ?? {}).map(([field, rules]) => `  ${field}: ${String(rules)}`);

const NEXT = `They are in report mode: they log what breaks a rule, and refuse nothing.
Edit them, run "${COMMAND} audit", and remove "mode" from each that should refuse.`;

export function describeInit({ written, unwritten, dropped, skipped }: Result): string {
  const files = [...new Set(written.map(({ file }) => file))];
  const count = `${counted(written.length, 'validator')} written, ${counted(dropped.length, 'rule')} dropped.`;
  return [
    ...files.flatMap((file) =>
      section(
        `Wrote ${file}`,
        written.filter((one) => one.file === file).flatMap((one) => [evidence(one), ...rulesOf(one)]),
      ),
    ),
    ...unwritten.flatMap(({ file, name, definition }) =>
      section(
        `${file} exists, and is left as it is. You can add this to its "validators":`,
        `${JSON.stringify(name)}: ${formatJson(definition)}`.split('\n'),
      ),
    ),
    ...section(
      'Dropped',
      dropped.map(({ uid, field, rule, reason }) => `${uid} ${field}: ${rule} (${reason})`),
    ),
    ...section(
      'Skipped',
      skipped.map(({ uid, reason }) => `${uid}: ${reason}`),
    ),
    written.length > 0 ? `${count}\n${NEXT}` : count,
  ].join('\n\n');
}
