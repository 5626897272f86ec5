/** Words the findings of a write for its editor, with a hint wherever the cause is not on their screen. */
import { attributeOf, hasDrafts, isColumn, isLocalized } from '../../content/schema';
import type { Write } from '../../content/write';
import type { Finding } from '../../engine/finding';
import { isUnique, lookupOf } from '../../engine/models';
import { isIndex } from '../../language/field-path';
import { own, type Fields } from '../../language/values';
import { fillTemplate } from '../../messages/template';
import type { Problem } from './contract';
import type { Reader } from './reader';
import { asSentence } from './wording';

const MOST_HOLDERS = 20;

/** `sent` is the form of the write, if it has one. */
export async function tellWithHints(
  reader: Reader,
  write: Write,
  findings: readonly Finding[],
  sent?: Fields,
): Promise<Problem[]> {
  const { wording } = reader;
  const problems: Problem[] = [];
  for (const finding of await reader.ofWrite(write).screen(findings)) {
    const problem = wording.problem(finding);
    const isCopied = write.creates === 'copy' && isFromOriginal(finding, sent);
    const hint = isCopied ? wording.phrases.fromOriginal : await publishedHolder(reader, write, finding);
    problems.push(hint ? { ...problem, message: `${asSentence(problem.message)} ${hint}` } : problem);
  }
  return problems;
}

/** Strapi merges a copy's lists into the original's, item by item, so a list cannot get shorter. */
function isFromOriginal({ path, body }: Finding, sent: Fields | undefined): boolean {
  return path.some((_, level) => {
    const [merged, inForm] = [body, sent].map((root) => path.slice(0, level + 1).reduce(own, root));
    if (!Array.isArray(merged) || !Array.isArray(inForm) || merged.length <= inForm.length) return false;
    const next = path[level + 1];
    return next === undefined || (isIndex(next) && Number(next) >= inForm.length);
  });
}

/** The list shows drafts, so a value that only a published version holds is nowhere to be seen. */
async function publishedHolder(reader: Reader, write: Write, finding: Finding): Promise<string | undefined> {
  const { schema, program } = reader.validator;
  const { rule, field, body } = finding;
  const lookup = rule.check && isUnique(rule.check) ? lookupOf(rule.check) : undefined;
  const isOwnColumn = lookup
    ? lookup.column === field && program.setup.store?.model(lookup.model, lookup.plugin)?.name === schema.uid
    : rule.details.wording === 'unique';
  const [attribute, value] = [attributeOf(schema, field), own(body, field)];
  const isPlain = typeof value === 'string' || typeof value === 'number';
  if (!isOwnColumn || !hasDrafts(schema) || !attribute || !isColumn(attribute) || !isPlain) return undefined;

  const where = {
    [field]: lookup?.ignoreCase && typeof value === 'string' ? { $eqi: value } : value,
    ...(write.ids.length > 0 && { documentId: { $ne: write.ids[0] } }),
    ...(isLocalized(schema) && write.locale !== undefined && !lookup?.anyLocale && { locale: write.locale }),
  };
  const holders = await reader.entries(where, { limit: MOST_HOLDERS }, field);
  const [first] = holders;
  if (!first || holders.some(({ row }) => !row.publishedAt)) return undefined;
  // The list knows the entry by the title of its draft.
  const { documentId, locale } = first.row;
  const [draft] = await reader.entries({ documentId, ...(locale ? { locale } : {}), publishedAt: { $null: true } });
  const { title } = draft ?? first;
  return fillTemplate(reader.wording.phrases.heldByPublished, { validation: '', args: [title] }).join('');
}
