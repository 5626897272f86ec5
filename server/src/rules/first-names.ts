/**
 * The built-in rules of 0.1, which come before Indicative's of the same name. The list is closed: a project may have
 * given any other name to Indicative's `extend`, and its rule keeps that name when we add one of our own.
 */
export const FIRST_NAMES: ReadonlySet<string> = new Set(
  [
    'bail empty invalidWhen notNull nullable present prohibited required requiredIf requiredUnless requiredWhen',
    'requiredWithAll requiredWithAny requiredWithoutAll requiredWithoutAny sometimes accepted array boolean float',
    'integer number object string max min size above gt gte lt lte multipleOf range under anyOf confirmed different',
    'equals in notEquals notIn same distinct subset alpha alphaDash alphaNumeric digits endsWith includes notRegex',
    'password regex startsWith creditCard e164 email hexColor iban ip ipv4 ipv6 json md5 objectid url uuid after',
    'afterOffsetOf before beforeOffsetOf date dateFormat datetime brphone cep cnpj cpf cpfj available exists unexists',
    'validPassword file maxSize mimes alias default escape lowerCase normalizeEmail omit plural singular slug split',
    'stripLinks stripTags trim unmask upperCase',
  ].flatMap((line) => line.split(' ')),
);
