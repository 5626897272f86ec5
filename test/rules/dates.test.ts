import fc from 'fast-check';
import { compile } from '../../server/src';
import { parseInstant } from '../../server/src/rules/instants';
import { zoneNamed } from '../../server/src/rules/zones';
import { check } from '../support/property';
import { failures, problemsOf } from '../support/verdicts';

const at = (now) => jest.useFakeTimers({ now: new Date(now) });
afterEach(() => jest.useRealTimers());

/** The values of `v` that pass. */
const passing = (rule, values, options) => values.filter((v) => failures({ v: rule }, { v }, options).length === 0);

test('ISO text is read as JavaScript reads it', () => {
  const date = fc.date({ min: new Date('0000-01-02'), max: new Date('9999-12-30'), noInvalidDate: true });
  const offset = fc.constantFrom('Z', '+03:00', '-09:30', '+00:00');
  check(
    fc.property(date, fc.constantFrom(16, 19, 21, 23), offset, (instant, length, zone) => {
      const text = instant.toISOString().slice(0, length) + zone;
      expect([parseInstant(text), parseInstant(text.slice(0, 10))]).toEqual([text, text.slice(0, 10)].map(Date.parse));
    }),
  );
});

test('a zone shows the time that Intl does, and reads it back', () => {
  const date = fc.date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
  check(
    fc.property(date, fc.constantFrom(...Intl.supportedValuesOf('timeZone')), (instant, timeZone) => {
      const zone = zoneNamed(timeZone);
      const wall = zone.toWall(instant.getTime());
      expect(new Date(wall).toISOString().slice(0, 19).replace('T', ' ')).toBe(
        instant.toLocaleString('sv', { timeZone }),
      );
      expect(zone.toWall(zone.toInstant(wall))).toBe(wall);
    }),
  );
});

test('timezone passes every zone that Intl lists', () => {
  const zones = Intl.supportedValuesOf('timeZone');
  expect(failures({ 'v.*': 'timezone' }, { v: zones })).toEqual([]);
});

test('each field is read in its own form', () => {
  const rules = {
    starts: ['datetime:dd/MM/yyyy HH:mm xxx'],
    ends: 'date_format:"MMM D, YYYY",YYYY-DD-MM|after:starts',
    seen: 'date_format:X|before:starts',
  };
  const starts = '02/03/2030 23:00 -03:00';
  expect(failures(rules, { starts, ends: 'Mar 4, 2030', seen: '1898733599' })).toEqual([]);
  expect(failures(rules, { starts, ends: '2030-03-03', seen: '1898733600' })).toEqual(['ends/after', 'seen/before']);
  expect(failures(rules, { starts, ends: '2030-01-04' })).toEqual([]);
});

test('times of day are compared with each other, in any form, and with the present time', () => {
  const rules = { opens: 'date_format:h:mm A', closes: 'time|after:opens', lunch: 'before:closes' };
  expect(failures(rules, { opens: '1:00 PM', closes: '13:00:01', lunch: '12:00' })).toEqual([]);
  expect(failures(rules, { opens: '1:00 PM', closes: '13:00', lunch: '13:00' })).toEqual([
    'closes/after',
    'lunch/before',
  ]);
  at('2030-06-01T10:00Z');
  expect(passing('time|after:now', ['10:01', '19:00', '19:01'], { timeZone: 'Asia/Tokyo' })).toEqual(['19:01']);
});

test('timeZone says when a day starts', () => {
  at('2030-06-01T20:00Z');
  const days = ['2030-05-31', '2030-06-01', '2030-06-02', '2030-06-03'];
  const tokyo = { timeZone: 'Asia/Tokyo' };
  expect(passing('after_or_equal:today|before:TOMORROW', days)).toEqual(['2030-06-01']);
  expect(passing('after_or_equal:today|before:tomorrow', days, tokyo)).toEqual(['2030-06-02']);
  expect(passing('before_or_equal:Yesterday', days, tokyo)).toEqual(['2030-05-31', '2030-06-01']);
  expect(passing('before_offset_of:18,years', ['2012-06-02', '2012-06-03'], tokyo)).toEqual(['2012-06-02']);
});

test('timeZone says how text without an offset is read, also when the clocks change', () => {
  const isAt = (v, instant, format = []) =>
    passing([...format, `after_or_equal:${instant}`, `before_or_equal:${instant}`], [v], {
      timeZone: 'America/New_York',
    });
  expect(isAt('2030-01-01T09:00', '2030-01-01T14:00Z')).toHaveLength(1);
  expect(isAt('2030-01-01T14:00Z', '2030-01-01T09:00')).toHaveLength(1);
  expect(isAt('2030-07-01 09:00', '2030-07-01T13:00Z', ['datetime'])).toHaveLength(1);
  expect(isAt('2024-03-10T02:30', '2024-03-10T07:30Z')).toHaveLength(1);
  expect(isAt('2024-11-03T01:30', '2024-11-03T05:30Z')).toHaveLength(1);
  expect(isAt('2024-11-03T02:30', '2024-11-03T07:30Z')).toHaveLength(1);
  expect(problemsOf(() => compile({}, { timeZone: 'Mars/Base' }))[0].message).toMatch('an IANA zone');
});

test('a declared field keeps the name tomorrow, but not today', () => {
  const body = { v: '2001-01-01', tomorrow: '2000-01-01', today: '2000-01-01' };
  expect(failures({ v: 'after:tomorrow', tomorrow: 'date' }, body)).toEqual([]);
  expect(failures({ v: 'after:tomorrow' }, body)).toEqual(['v/after']);
  expect(failures({ v: 'after:today', today: 'date' }, body)).toEqual(['v/after']);
});

test.each([
  { a: 'date_format:DD/MM/YYYY|after:today', b: 'date_format:MM/YY|after:a' },
  { a: 'time|after:09:00|before:09:10', b: 'date_format:h:mm A|after:a' },
  { a: 'date|after_or_equal:2031-01-01|before_or_equal:2031-01-01', b: 'timezone', c: 'phone:BR', d: 'object|min:2' },
])('example() meets %j', (rules) => {
  const validator = compile({ rules });
  expect(Object.keys(validator.assertSync(validator.example()))).toEqual(Object.keys(rules));
});
