import { blocksOf, validatorsOf } from '../../support/docs';
import { enforced } from '../verdicts/schemas';

const PAGE = 'docs/business-rules.md';

/** A content type with the validator of its name, as the manual has it. */
export const asDocumented = (name, attributes, schema?) => enforced(name, attributes, validatorsOf(PAGE)[name], schema);

/** The custom rules of the manual, as source for the plugin's settings. */
export const DOCUMENTED_RULES = `...(${blocksOf(PAGE, 'js')[1].replace(/^(.*;)\s+module.exports =(.*);\s*$/s, '() => { $1 return $2; }')})()`;
