import original from '../cases/original.json';
import reports from '../cases/reports.json';

export const cases = [...original.cases, ...reports.cases];

/** What the database holds for the cases that need a host. */
export const { records } = original;

/** A case's route keys as the library's flags. */
export const flagsOf = ({ route = {} }) => ({
  ignoreRequired: route.validate_ignore_required,
  ignoreRequiredWhen: route.validate_ignore_required_when,
  ignoreRequiredIf: route.validate_ignore_required_if,
});
