import { cases } from '../../support/cases';
import { json } from './forms';

/** The recorded cases as rows of the table. They number their records, so the host's own keys are put in. */
const rows = cases.map(({ id, body, id_param, validator, ...rest }) => {
  const text = JSON.stringify(validator);
  const planId = (number, { plans }) => (typeof plans[number]?.id === 'string' ? plans[number].id : number);
  const planKey = (number, { plans }) => plans[number]?.documentId ?? plans[number]?.id ?? number;
  return {
    ...rest,
    name: id,
    validator,
    send: (seeded) => json(text.includes('exists:id,plan') ? { v: planId(body.v, seeded) } : body),
    id: id_param && ((seeded) => (text.includes('_ctx.params') ? id_param : planKey(id_param, seeded))),
  };
});

export const recorded = rows.filter((row) => row.expect !== 'ConfigError');

const CAUSES = {
  'unknown_rule#0': 'Unknown rule "nosuchrule"',
  'bad_args#0': 'It takes a column, a model and an optional plugin',
  'missing_nested#0': 'Unknown validator "api.probe.config.validators.doesnotexist"',
  'exists_bad_model#0': 'Unknown model "nomodel"',
  'exists_bad_column#0': 'The model "plan" has no column "nocol"',
};

/** The cases that must stop the start, each with the cause that its error gives. */
export const mistaken = rows
  .filter((row) => row.expect === 'ConfigError')
  .map((row) => ({ ...row, cause: CAUSES[row.name] }));
