/** What clients send for each kind of column: few values, so that they meet, in many spellings, good and bad. */
import fc from 'fast-check';
import { runInThisContext } from 'vm';

const of = fc.constantFrom;
const joined = (...parts) => fc.tuple(...parts).map((all) => all.join(''));
const mostly = (usual, ...rare) => fc.oneof({ arbitrary: usual, weight: 6 }, ...rare);
const digits = (maxLength) => fc.string({ unit: of(...'0145599'), minLength: 1, maxLength });
const padded = (text) => mostly(text, joined(of(' ', '', '\t'), text, of(' ', '\n', '', 'x')));
const inAnyCase = (text) =>
  mostly(
    text,
    text.map((one) => one.toUpperCase()),
  );

const NUMBERS = [
  ...['1.005', '1.01', '89014103211118510720', '89014103211118510721', '9007199254740993', '18446744073709551615'],
  ...['1e39', '1e-50', '1e400', '1e-400', '1e999999', '1e99999999999999999999', '3.4028235e38', '16777217', '0.1'],
  ...[
    'NaN',
    'Infinity',
    '-inf',
    '0x10',
    '1_000',
    '1e 2',
    '-0',
    '.5',
    '5.',
    '4e',
    '2147483648',
    '9'.repeat(400),
    '99.995',
  ],
  ...[1e39, 1e21, 1e-7, 2 ** 60, 0.1, 1.005, 26, 2026, 0, '00', '0000', 70_000],
];

const number = fc.oneof(
  of(...NUMBERS),
  padded(joined(of('', '', '-', '+'), digits(3), mostly(of(''), of('.0', '.00', 'e1', 'E+0')))),
  joined(of('', '-'), digits(3), of('.'), digits(5), of('', '', 'e-1', 'e2')),
  joined(digits(22), of('', '.5')),
  joined(digits(2), of('.'), digits(4)).map(Number),
);

const fraction = mostly(
  of('', '', '.000', '.5', '.25', '.0005', '.123456', '.9999995', '.4999995', '.0000005'),
  joined(of('.'), digits(9)),
);
const clock = fc.oneof(
  joined(of('09', '9', '02', '23', '00'), of(':30', ':59', ':0')),
  joined(of('09', '9', '02', '23', '00'), of(':30', ':59'), of(':00', ':59'), fraction),
  mostly(
    of('09:30:00', '10:00:00'),
    of('24:00', '24:00:00', '24:00:01', '23:59:60', '25:00', '0930', '9:30 PM', '9:30.5'),
  ),
);
const zone = of('', '', '', 'Z', 'Z', 'z', '+01:00', '-03:30', '+0100', '+01', ' +02:00', '+15:00', '+23:00', ' UTC');

// The clocks of the two zones under test change on the first four.
const day = mostly(
  of('2026-03-29', '2026-10-25', '2026-03-08', '2026-11-01', '2026-03-01', '2026-3-1', '2026/03/01', '1999-12-31'),
  of('20260301', '0001-01-01', '9999-12-31', '1800-01-01', '2026-02-30', '0000-00-00', '26-03-01', '03/01/2026'),
);

const moment = fc.oneof(
  { arbitrary: padded(joined(day, of('T', ' '), clock, zone)), weight: 5 },
  { arbitrary: padded(day), weight: 2 },
  of('March 1, 2026', 'epoch', 'infinity', '20260301T093000Z', 20260301, '20260301093000', 260301093000, 1772357400000),
);

const UUID = '6f1c1f0e-7d0b-4c57-9d55-0b6f6f0a1b2c';
const BARE = UUID.replace(/-/g, '');

const letters = of('a', 'A', 'à', 'ß', 'ss', ' ', '\t', '😀', 'я', '€', '\u200b', '\0', '\ud800', '?', "'", '\\', '1');

const KINDS = {
  number,
  boolean: padded(
    inAnyCase(of('true', 'false', 't', 'f', 'yes', 'no', 'on', 'off', 'of', 'o', 'tr', '1', '0', '2', '1.0')),
  ),
  time: padded(joined(clock, mostly(of(''), zone))),
  moment,
  uuid: padded(
    inAnyCase(of(UUID, BARE, `{${UUID}}`, `{${BARE}`, BARE.replace(/(.{4})\B/g, '$1-'), `6-${BARE.slice(1)}`)),
  ),
  text: fc.oneof(
    fc.string({ unit: letters, minLength: 1, maxLength: 3 }),
    joined(of('abcde', 'a'), of('', ' ', '   ', 'f')),
  ),
  label: padded(inAnyCase(of('red', 'green', "it's", '1', '2', '3', '9'))),
};

/** Those that only some seeds would find. */
const ALWAYS = {
  time: ['09:30:00', '09:30:00.5', '23:59:59.5'],
  moment: ['2026-03-01T00:59+01', '2026-03-01 09:30:59.5+01:00'],
  uuid: ['1', '1.0'],
};

/** The same values on every run, unless `SEED` asks for others. `RUNS` multiplies their number. */
export function spellingsOf(kind, count) {
  const values = mostly(KINDS[kind], fc.oneof(of(true, false, 1, 2, 7, 1.5, -1), ...Object.values(KINDS)));
  const settings = { seed: Number(process.env.SEED ?? 20261221), numRuns: count * Number(process.env.RUNS ?? 1) };
  // The lookups are not asked about a blank.
  return [...new Set([...(ALWAYS[kind] ?? []), ...fc.sample(values, settings)])].filter(
    (value) => String(value).trim() !== '',
  );
}

/** One ahead of UTC and one behind it. */
export const ZONES = ['Europe/Berlin', 'America/St_Johns'];

/** Jest gives a test a copy of the environment, in which the zone has no effect. */
export async function inZone(zone, action) {
  const { env } = runInThisContext('process');
  const before = env.TZ;
  env.TZ = zone;
  try {
    expect(new Date(0).getTimezoneOffset()).not.toBe(0);
    await action();
  } finally {
    if (before === undefined) delete env.TZ;
    else env.TZ = before;
  }
}
