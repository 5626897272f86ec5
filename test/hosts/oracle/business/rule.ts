/** The name that a refusal gives a rule. */
const nameOf = (text) => text.split(':')[0].replace(/_(.)/g, (_, letter) => letter.toUpperCase());

/** A rule as the product is given it. `reads` names the other attributes that it looks at. */
export const ruleOf = (key, text, more) => ({ key, text, name: nameOf(text), reads: [], ...more });
