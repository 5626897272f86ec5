/** `max_count`, `max_sum`, `no_overlap` and `self=` with a column, on the stores of Koa and the library. */
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { compile } from '../../../server/src';
import { createValidate } from '../../../server/src/koa';
import { serve } from '../../support/koa';
import { brief } from '../../support/verdicts';
import { outcomeOf, tally } from '../claims/race';
import { dice } from '../oracle/dice';
import { asAsked, asStored, expectPlainAnswers, hour, randomBooking, randomTally } from './plain';

const SUM = 'integer|max_sum:10,guests,booking,scope=room';
const SPAN = { starts: 'date', ends: 'date|no_overlap:starts,ends,booking,scope=room' };

/** `open()` gives what `knexBookings` does. */
export function describeTotals(open, { hasTables = true } = {}) {
  describe('totals', () => {
    let table;
    beforeAll(async () => {
      table = await open();
    });
    beforeEach(() => table.clear());

    async function add(...rows) {
      const ids = [];
      for (const row of rows) ids.push(await table.add(row));
      return ids;
    }
    const judge = (rules, body, context) => compile({ rules }, { store: table.store }).validate(body, context);
    const errors = async (...given) => brief((await judge(...given)).errors).join();
    const updating = (id) => ({ params: { id } });
    const span = (starts, ends) => ({ room: 'a', starts: hour(starts), ends: hour(ends) });

    test('the store answers as plain code does, one tally at a time and all at once', async () => {
      const random = dice(20);
      const rows = Array.from({ length: 40 }, () => ({
        ...randomBooking(random, ['a', 'b']),
        isPublished: random.chance(0.5),
      }));
      for (const row of rows) row.key = await table.add(asStored(row));
      const keys = rows.map(({ key }) => key);
      const tallies = Array.from({ length: 300 }, () => randomTally(random, ['a', 'b', 'c'], keys));
      const ask = (some) => table.store.model('booking').tally(some.map(asAsked), {});
      expectPlainAnswers(rows, tallies, await ask(tallies));
      for (const one of tallies.slice(0, 30)) expectPlainAnswers(rows, [one], await ask([one]));
    });

    test('a sum may reach its limit, and an update is not counted twice', async () => {
      const [id] = await add({ room: 'a', guests: 4 }, { room: 'a', guests: 3 }, { room: 'b', guests: 9 });
      const rules = { guests: SUM };
      expect(await errors(rules, { room: 'a', guests: 3 })).toBe('');
      expect(await errors(rules, { room: 'a', guests: '4' })).toBe('guests/maxSum');
      expect(await errors(rules, { guests: 7 }, updating(id))).toBe('');
      expect(await errors(rules, { guests: 8 }, updating(id))).toBe('guests/maxSum');
      expect(await errors(rules, { room: 'b' }, updating(id))).toBe('guests/maxSum');
      expect(await errors({ guests: `sometimes|${SUM}` }, { room: 'b' }, updating(id))).toBe('guests/maxSum');
    });

    test('in a scope that is too full, a write passes unless it adds to it or lowers the limit', async () => {
      const [id] = await add({ room: 'a', guests: 8, seats: 12 }, { room: 'a', guests: 8 });
      const verdicts = [7, 8, 9, null].map((guests) => errors({ guests: SUM }, { guests }, updating(id)));
      expect(await Promise.all(verdicts)).toEqual(['', '', 'guests/maxSum', '']);
      const rules = { seats: 'integer', guests: 'max_sum:seats,guests,booking,scope=room' };
      expect(await errors(rules, { seats: 11 }, updating(id))).toBe('guests/maxSum');
      expect(await errors(rules, { seats: 17, guests: 9 }, updating(id))).toBe('');
    });

    test.each(['price', 'weight'])('decimals in %s are added exactly', async (column) => {
      await add({ [column]: 0.1 }, { [column]: 0.2 });
      const rules = { [column]: `max_sum:0.6,${column},booking` };
      expect(await errors(rules, { [column]: 0.3 })).toBe('');
      expect(await errors(rules, { [column]: 0.31 })).toBe(`${column}/maxSum`);
    });

    test('a limit, an amount or a scope that cannot be read fails', async () => {
      const rules = { seats: [], guests: 'max_sum:seats,guests,booking,scope=room' };
      const bodies = [
        { seats: undefined },
        { seats: 'many' },
        { guests: 'x' },
        { guests: { $gt: 0 } },
        { room: { $ne: null } },
      ];
      for (const body of bodies.map((wrong) => ({ guests: 1, seats: 9, ...wrong })))
        expect([body, await errors(rules, body)]).toEqual([body, 'guests/maxSum']);
      expect(await errors({ code: 'max_count:9,booking,scope=room:_ctx.user.room' }, {})).toBe('code/maxCount');
    });

    test('where takes any of its values, and spares a record that has none of them', async () => {
      const [, , off] = await add({ stage: 'held' }, { stage: 'paid' }, { stage: 'off' });
      const rules = { stage: 'max_count:2,booking,where=stage:held,where=stage:paid' };
      expect(await errors(rules, { stage: 'paid' })).toBe('stage/maxCount');
      expect(await errors(rules, { stage: 'off' })).toBe('');
      expect(await errors(rules, { stage: null })).toBe('');
      expect(await errors(rules, {}, updating(off))).toBe('');
      expect(await errors(rules, { stage: 'held' }, updating(off))).toBe('stage/maxCount');
      // The column's default makes it count.
      expect(await errors(rules, {})).toBe('stage/maxCount');
      // So may the handler, as the validator knows nothing of this field.
      expect(await errors({ room: 'max_count:0,booking,where=code:x' }, {})).toBe('room/maxCount');
      expect(await errors({ room: 'max_count:0,booking,where=code:x', code: [] }, {})).toBe('');
    });

    test('ignore_case makes one scope of two spellings', async () => {
      await add({ room: 'Blue' }, { room: 'BLUE' });
      const most = (limit) =>
        errors({ room: `max_count:${limit},booking,scope=room,ignore_case=true` }, { room: 'blue' });
      expect([await most(2), await most(3)]).toEqual(['room/maxCount', '']);
    });

    test('spans may touch, a blank end is open, and two blank ends are no span', async () => {
      const [id] = await add(span(10, 12), span(20, null), span(null, null));
      const free = [span(8, 10), span(12, 20), span(null, 10), span(null, null), { ...span(10, 12), room: 'b' }];
      const taken = [
        span(9, 11),
        span(10, 12),
        span(9, 13),
        span(30, 31),
        span(13, null),
        { room: 'a', starts: hour(13) },
      ];
      for (const body of free) expect([body, await errors(SPAN, body)]).toEqual([body, '']);
      for (const body of taken) expect([body, await errors(SPAN, body)]).toEqual([body, 'ends/noOverlap']);
      expect(await errors(SPAN, { ends: hour(20) }, updating(id))).toBe('');
      expect(await errors(SPAN, { ends: hour(21) }, updating(id))).toBe('ends/noOverlap');
      expect(await errors(SPAN, { ends: null }, updating(id))).toBe('ends/noOverlap');
      expect(await errors(SPAN, { ...span(1, 2), starts: 'soon' })).toBe('starts/date');
    });

    test('a span that overlaps already may stay or shrink, but not grow', async () => {
      const [id] = await add(span(10, 14), span(11, 16));
      const verdicts = [14, 13, 15].map((ends) => errors(SPAN, span(10, ends), updating(id)));
      expect(await Promise.all(verdicts)).toEqual(['', '', 'ends/noOverlap']);
    });

    test('a span may be times of a day', async () => {
      await add({ day: '2030-01-01', opens: '09:00', closes: '10:30' });
      const rules = { opens: 'time', closes: 'time|no_overlap:opens,closes,booking,scope=day' };
      const items = { 'all.*.opens': rules.opens, 'all.*.closes': rules.closes };
      const at = (day, opens) => ({ day: `2030-01-0${day}`, opens, closes: '11:00' });
      expect([await errors(rules, at(1, '10:30')), await errors(rules, at(1, '10:29'))]).toEqual([
        '',
        'closes/noOverlap',
      ]);
      expect(await errors(items, { all: [at(2, '10:29'), at(1, '10:00')] })).toBe('all.1.closes/noOverlap');
    });

    test('empty text is an open end', async () => {
      await add({ room: 'm', code: '' });
      const rules = { room: [], code: 'no_overlap:room,code,booking' };
      expect(await errors(rules, { room: 'a', code: 'm' })).toBe('');
      expect(await errors(rules, { room: 'x', code: 'y' })).toBe('code/noOverlap');
    });

    test('the items of one request count against each other', async () => {
      await add({ room: 'a', guests: 4 });
      const rules = { 'all.*.guests': SUM, 'all.*.starts': SPAN.starts, 'all.*.ends': SPAN.ends };
      const all = [
        { ...span(5, 7), guests: 3 },
        { room: 'b', guests: 9 },
        { ...span(1, 5), guests: 3 },
      ];
      expect(await errors(rules, { all })).toBe('');
      expect(await errors(rules, { all: [...all, { ...span(6, 8), guests: 1 }] })).toBe(
        'all.3.guests/maxSum,all.3.ends/noOverlap',
      );
    });

    test('a field may have another name than its column', async () => {
      expect(await errors({ party: SUM }, { party: 11, guests: 0 })).toBe('party/maxSum');
      expect(await errors({ room: 'max_sum:10,guests:party,booking', party: [] }, { party: 11 })).toBe('room/maxSum');
    });

    test('self finds the record by a column, within its tenant', async () => {
      const [id] = await add(...['a w', 'a x', 'b x', 'b y'].map((one) => ({ room: one[0], code: one[2], guests: 2 })));
      const scope = 'scope=room:_ctx.state.room,self=code:params.code';
      const rules = { code: `available:code,booking,${scope}`, guests: `max_sum:5,guests,booking,${scope}` };
      const put = (room, code, body) => errors(rules, body, { state: { room }, params: { code } });
      expect(await put('b', 'x', { code: 'x', guests: 3 })).toBe('');
      expect(await put('b', 'x', { code: 'y', guests: 4 })).toBe('code/available,guests/maxSum');
      expect(await put('a', 'y', { code: 'x' })).toBe('code/available');
      expect(await put('a', String(id), { code: 'w' })).toBe('code/available');
      expect(await put(undefined, 'x', { code: 'new' })).toBe('code/available,guests/maxSum');

      const sent = { code: 'available:code,booking,scope=room,self=code:params.code' };
      expect(await errors(sent, { room: 'a', code: 'x' }, { params: { code: 'x' } })).toBe('');
      expect(await errors(sent, { code: 'y' }, { params: { code: 'x' } })).toBe('code/available');
      const own = { code: 'available:code,booking,self=id:_ctx.user.sub' };
      expect(await errors(own, { code: 'w' }, { user: { sub: id } })).toBe('');
      expect(await errors(own, { code: 'w' }, { user: { id } })).toBe('code/available');
    });

    test('a column that cannot be added up, or make a span, is a mistake', () => {
      const load = (rule) => () => compile({ rules: { v: rule } }, { store: table.store });
      expect(load('max_sum:1,room,booking')).toThrow('does not hold a number');
      expect(load('no_overlap:starts,guests,booking')).toThrow('are no span');
    });

    test('on Koa, of ten overlapping bookings one is stored, and of ten parties of three for ten seats three', async () => {
      const guard = createValidate({ store: table.store })({ rules: { room: [], guests: SUM, ...SPAN } });
      const write = async (ctx) => (ctx.body = { id: await table.add(ctx.request.body) });
      const app = { base: await serve(new Koa().use(koaBody()).use(guard).use(write)) };
      const race = async (body) =>
        tally(await Promise.all([...Array(10).keys()].map((at) => outcomeOf(app, 'POST /', body(at)))));
      expect(await race((at) => span(at, 12 + at))).toEqual({ written: 1, 'ends/noOverlap': 9 });
      expect(await race(() => ({ room: 'b', guests: 3 }))).toEqual({ written: 3, 'guests/maxSum': 7 });
    });

    if (!hasTables) return;
    test('a table whose key has two columns counts each row', async () => {
      await table.enrol([1, 2].map((student) => ({ course: 'art', student })));
      const most = (limit) =>
        errors({ v: `max_count:${limit},enrolment,scope=course:v,ignore_case=true` }, { v: 'Art' });
      expect([await most(2), await most(3)]).toEqual(['v/maxCount', '']);
    });
  });
}
