import { isAbsolute, relative } from 'path';
import { formatProblem, type ConfigError, type Problem } from '../language/config-error';
import type { Problems } from '../language/problems';
import { counted, FINDINGS, FINE, type Outcome } from './command';

/** In the order of their files and lines. */
export function listProblems(problems: Problems): readonly Problem[] {
  try {
    problems.throwIfAny();
    return [];
  } catch (error) {
    return (error as ConfigError).problems;
  }
}

/** One line for each, as `file:line:column`, which editors and CI logs make into links. */
export function reportProblems(
  root: string,
  found: readonly Problem[],
  warned: readonly Problem[] = [],
): Outcome & { json: object } {
  const shorten = ({ file, ...problem }: Problem): Problem => ({
    file: file !== undefined && isAbsolute(file) ? relative(root, file) : file,
    ...problem,
  });
  const [problems, warnings] = [found.map(shorten), warned.map(shorten)];
  const lines = [
    ...problems.map(formatProblem),
    ...warnings.map((warning) => formatProblem({ ...warning, message: `warning: ${warning.message}` })),
    ...(problems.length > 0 ? [`${counted(problems.length, 'mistake')}.`] : []),
  ];
  return { code: problems.length > 0 ? FINDINGS : FINE, text: lines.join('\n'), json: { problems, warnings } };
}
