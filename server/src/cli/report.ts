import { isAbsolute, relative } from 'path';
import { formatProblem, type Problem } from '../language/config-error';
import { counted, FINDINGS, FINE, type Outcome } from './command';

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
    ...warnings.map(
      (warning) => `${formatProblem({ ...warning, message: `warning: ${warning.message}` })} [${warning.code}]`,
    ),
    ...(problems.length > 0 ? [`${counted(problems.length, 'mistake')}.`] : []),
  ];
  return { code: problems.length > 0 ? FINDINGS : FINE, text: lines.join('\n'), json: { problems, warnings } };
}
