/**
 * Counts work in place of time, so that a busy machine cannot fail a test: each property of the input that is read, and each
 * character or item that a built-in function goes through.
 */
let work = 0;

const lengthOf = (value) => (typeof value === 'string' || Array.isArray(value) ? value.length : 0);

/** Normalizing sorts each run of combining marks by insertion. */
function sorting(text) {
  let [steps, run] = [0, 0];
  for (const one of text) steps += run = one >= '\u0300' && one <= '\u036f' ? run + 1 : 0;
  return text.length + steps;
}

const ofItself = (self) => lengthOf(self);
const ofArgument = (_, [first]) => (typeof first === 'string' ? first.length : 0);
const ofResult = (_, __, result) => lengthOf(result);

const COSTS = [
  [String.prototype, 'split replace toLowerCase toUpperCase search includes', ofItself],
  [String.prototype, 'trim', (text, _, trimmed) => text.length - trimmed.length],
  [String.prototype, 'normalize', sorting],
  [RegExp.prototype, 'test', ofArgument],
  [Array.prototype, 'map flatMap filter reduce', ofItself],
  [Array.prototype, 'join slice', ofResult],
  [Set.prototype, 'add has', ofArgument],
  [Map.prototype, 'set has', ofArgument],
  [Object, 'keys values entries', ofResult],
  [JSON, 'stringify', ofResult],
  [globalThis, 'BigInt', ofArgument],
];

/** The value, with every read of it and of all in it counted. */
export function watched(value) {
  if (typeof value !== 'object' || value === null) return value;
  for (const key of Object.keys(value)) value[key] = watched(value[key]);
  return new Proxy(value, {
    get: (target, key) => (work++, target[key]),
    getOwnPropertyDescriptor: (target, key) => (work++, Reflect.getOwnPropertyDescriptor(target, key)),
  });
}

export async function workOf(action) {
  const restores = COSTS.flatMap(([holder, names, costOf]) =>
    names.split(' ').map((name) => [holder, name, holder[name], costOf]),
  );
  for (const [holder, name, original, costOf] of restores) {
    holder[name] = function (...args) {
      const result = Reflect.apply(original, this, args);
      work += 1 + costOf(this, args, result);
      return result;
    };
  }
  try {
    work = 0;
    const result = await action();
    return { work, result };
  } finally {
    for (const [holder, name, original] of restores) holder[name] = original;
  }
}
