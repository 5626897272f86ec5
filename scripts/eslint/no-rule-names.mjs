/** Code that singles out a rule misses the next rule of its kind, and takes a custom rule of that name for ours. */
import { readFileSync } from 'node:fs';

const camelCase = (name) => name.replace(/_(\w)/g, (_, next) => next.toUpperCase());

/** A test keeps the reference complete. */
const reference = readFileSync(new URL('../../docs/rules.md', import.meta.url), 'utf8');
const RULES = new Set([...reference.matchAll(/^\| `(\w+)` \|.*\|.*\| `.*` \|$/gm)].map(([, name]) => camelCase(name)));

/** The engine's own checks of a field with children have these names too. */
const IMPLIED_TYPES = ['array', 'object', 'string'];

const isRule = (text) => typeof text === 'string' && RULES.has(camelCase(text)) && !IMPLIED_TYPES.includes(text);

/** A rule's name is a check's `name`, or an error's `validation`. */
const holdsName = (node) =>
  node?.type === 'ChainExpression'
    ? holdsName(node.expression)
    : ['name', 'validation'].includes((node?.type === 'MemberExpression' ? node.property : node)?.name);

/** The texts that a literal, a list, a set, a map or an object holds as keys, directly or through a constant. */
function keysOf(node, scope) {
  switch (node?.type) {
    case 'Literal':
      return node.regex ? node.regex.pattern.split(/\W+/) : [node.value];
    case 'ArrayExpression':
      return node.elements.flatMap((item) => keysOf(item?.elements?.[0] ?? item, scope));
    case 'ObjectExpression':
      return node.properties.map(({ key }) => key?.name ?? key?.value);
    case 'NewExpression':
      return keysOf(node.arguments[0], scope);
    case 'TSAsExpression':
      return keysOf(node.expression, scope);
    case 'Identifier': {
      const variable = scope.set.get(node.name);
      if (!variable) return scope.upper ? keysOf(node, scope.upper) : [];
      const { id, init } = variable.defs[0]?.node ?? {};
      return id?.type === 'Identifier' ? keysOf(init, scope) : [];
    }
    default:
      return [];
  }
}

export default {
  meta: {
    type: 'problem',
    schema: [],
    messages: { named: 'Only rules/ may single out "{{ rule }}". Go by what a rule declares in language/rule.ts.' },
  },
  create({ sourceCode, report }) {
    const refuse = (node, rule) => rule && report({ node, messageId: 'named', data: { rule } });
    const compare = (name, other) =>
      holdsName(name) && other && refuse(other, keysOf(other, sourceCode.getScope(other)).find(isRule));
    return {
      BinaryExpression({ left, right }) {
        compare(left, right);
        compare(right, left);
      },
      SwitchCase: ({ parent, test }) => compare(parent.discriminant, test),
      'CallExpression[callee.property.name=/^(includes|has|get|test)$/]': (call) =>
        compare(call.arguments[0], call.callee.object),
      'MemberExpression[computed=true]': ({ property, object }) => compare(property, object),
      'ImportDeclaration[source.value=/\\brules\\b/] > ImportSpecifier': (node) =>
        refuse(node, RULES.has(node.imported.name) && node.imported.name),
    };
  },
};
