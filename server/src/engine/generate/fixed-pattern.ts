/** Starting a regular expression costs more than reading a postcode or a currency does, so a short one is spelt out. */

const MOST_CHARACTERS = 12;
const MOST_RANGES = 4;

/** A class, a letter, a digit or a sign, with an optional count. */
const STEP = /(\[(?:\\[dw.-]|[\w .-])+\]|\\[dw.+/-]|[\w :@-])(?:\{(\d\d?)\})?/gy;

/** The stretches of ASCII that one step of a pattern matches. */
function rangesOf(step: RegExp): [first: number, last: number][] {
  const ranges: [number, number][] = [];
  for (let code = 0; code < 128; code++) {
    if (!step.test(String.fromCharCode(code))) continue;
    const last = ranges[ranges.length - 1];
    if (last?.[1] === code - 1) last[1] = code;
    else ranges.push([code, code]);
  }
  return ranges;
}

/** Tests that together are true of a text only if it matches; `undefined` unless all such text has one short length. */
export function spellOut(
  { source, flags }: RegExp,
  value: string,
): { tests: string[]; showsText: boolean } | undefined {
  const inner = /^\^(.+)\$$/.exec(source)?.[1] ?? '';
  const steps = [...inner.matchAll(STEP)];
  if (steps.map(([text]) => text).join('') !== inner) return undefined;

  const places = steps.flatMap(([, step = '', count = '1']) =>
    Array<ReturnType<typeof rangesOf>>(Number(count)).fill(rangesOf(new RegExp(step, flags))),
  );
  if (
    places.length === 0 ||
    places.length > MOST_CHARACTERS ||
    places.some(({ length }) => length === 0 || length > MOST_RANGES)
  )
    return undefined;
  const tests = places.map((ranges, at) =>
    ranges.map(([first, last]) => `(${value}.charCodeAt(${at}) - ${first} >>> 0) <= ${last - first}`).join(' || '),
  );
  return {
    tests: [`${value}.length === ${places.length}`, ...tests.map((test) => `(${test})`)],
    showsText: places.some((ranges) => ranges.every(([first, last]) => first > 32 && last < 127)),
  };
}
