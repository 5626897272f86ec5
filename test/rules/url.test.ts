import fc from 'fast-check';
import { isIP } from 'net';
import { domainToUnicode } from 'url';
import { compile } from '../../server/src';
import { check } from '../support/property';

const { validateSync } = compile({ rules: { plain: 'url', ip: 'url:ip' } });

function verdicts(text) {
  const failed = validateSync({ plain: text, ip: text }).errors?.map(({ field }) => field) ?? [];
  return { plain: !failed.includes('plain'), ip: !failed.includes('ip') };
}

const parse = (text) => (URL.canParse(text) ? new URL(text) : undefined);

const text = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });

const word = fc
  .constantFrom('abcxyz019', 'abüßéñ', 'пример', '例子测试', 'مثال', 'ABCDEF')
  .chain((letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 40 }));
const label = fc.array(word, { minLength: 1, maxLength: 2 }).map((words) => words.join('-'));
const domain = fc
  .tuple(fc.array(label, { minLength: 1, maxLength: 5 }), fc.constantFrom('com', 'example', 'рф', 'xn--p1ai', 'UK.'))
  .map(([labels, top]) => [...labels, top].join('.'));

const around = (host) =>
  fc
    .tuple(
      fc.constantFrom('http://', 'https://', 'HTTPS://'),
      fc.constantFrom('', '', 'ann@', 'a:b%40@', 'a@b@'),
      host,
      fc.oneof(
        fc.constant(''),
        fc.nat(70_000).map((port) => `:${port}`),
      ),
      fc.oneof(
        fc.constant(''),
        fc.tuple(fc.constantFrom(...'/?#'), text('aZ9/?#%&=.,;:@[]{}|~()*ü東', 12)).map((parts) => parts.join('')),
      ),
    )
    .map((parts) => parts.join(''));

test('on a well-formed name in any script, url passes what the parser takes and DNS can hold', () => {
  const seen = new Set();
  check(
    fc.property(around(domain), (address) => {
      const name = parse(address)?.hostname.replace(/\.$/, '');
      const fits = name !== undefined && name.length <= 253 && name.split('.').every(({ length }) => length <= 63);
      seen.add(fits);
      expect(verdicts(address)).toEqual({ plain: fits, ip: fits });
    }),
    2000,
  );
  expect(seen.size).toBe(2);
});

test('only url:ip passes an IP address, and then as the parser does', () => {
  const host = fc.oneof(
    fc.ipV4(),
    fc.ipV6().map((ip) => `[${ip}]`),
  );
  check(
    fc.property(around(host), (address) => {
      expect(verdicts(address)).toEqual({ plain: false, ip: URL.canParse(address) });
    }),
  );
});

test('whatever passes, the parser takes, and finds a well-formed host in', () => {
  const noise = text([...'a1ü-_.:/@%\\[] +,。\u00ad\t', '..', 'xn--', '%2e', '0x', '.com'], 6);
  const damaged = fc
    .tuple(around(fc.oneof(fc.constant('www.example.com'), domain, fc.ipV4())), fc.nat(30), noise, fc.nat(3))
    .map(([address, at, insert, cut]) => address.slice(0, at) + insert + address.slice(at + cut));
  let passed = 0;
  check(
    fc.property(damaged, (address) => {
      if (!verdicts(address).ip) return;
      passed++;
      const { protocol, hostname } = new URL(address);
      expect(protocol).toMatch(/^https?:$/);
      if (isIP(hostname.replace(/[[\]]/g, ''))) return expect(verdicts(address).plain).toBe(false);
      expect(hostname).toMatch(/^(?:[\w-]{1,63}\.)+[a-z][a-z\d-]+\.?$/);
      expect(domainToUnicode(hostname)).not.toMatch(/^-|-\.|\.-/);
    }),
    5000,
  );
  expect(passed).toBeGreaterThan(200);
});
