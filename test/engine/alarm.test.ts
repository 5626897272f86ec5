import { AsyncLocalStorage } from 'async_hooks';
import { performance } from 'perf_hooks';
import { setTimeout as sleep } from 'timers/promises';
import { Alarm } from '../../server/src/engine/claims/alarm';

test('one alarm ends each deadline in turn, none early, and not one that was lifted', async () => {
  const all = [];
  const expired = [];
  const alarm = new Alarm(() => all);
  function time(name, ms) {
    const deadline = performance.now() + ms;
    const timed = {
      deadline,
      expire() {
        timed.deadline = Infinity;
        expired.push([name, performance.now() >= deadline]);
      },
    };
    all.push(timed);
    alarm.ringBy(deadline);
    return timed;
  }

  time('far', 3_600_000);
  time('lifted', 5).deadline = Infinity;
  time('first', 20);
  time('second', 60);
  while (expired.length < 2) await sleep(10);
  expect(expired).toEqual([
    ['first', true],
    ['second', true],
  ]);
});

test('the timer does not hold on to the context of the request that set it', async () => {
  const requests = new AsyncLocalStorage();
  const seen = [];
  const timed = { deadline: performance.now() + 5, expire: () => seen.push(requests.getStore()) };
  const alarm = new Alarm(() => [timed]);
  requests.run({ body: 'private' }, () => alarm.ringBy(timed.deadline));
  while (seen.length === 0) await sleep(5);
  expect(seen).toEqual([undefined]);
});
