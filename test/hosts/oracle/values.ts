/** What writes send for columns. */
const paragraph = (text) => [{ type: 'paragraph', children: [{ type: 'text', text }] }];

/** For each column, values that are fine as a rule, and values that are at or past a limit, ours or Strapi's. */
export const VALUES = {
  title: [
    ['A title', ' Another ', 'Q&A'],
    ['ab', ' ab ', '', '  ', null, '<<<<'],
  ],
  body: [
    ['short', 'Q&A', '<b>', '', null],
    ['far too long a body', '"it\'s"', 'Q&amp;A'],
  ],
  story: [['# Story', null], ['# A very long story']],
  contact: [
    ['a@example.org', 'A@Example.ORG', null],
    ['a@example.com', 'a b@example.org'],
  ],
  banner: [['Look'], ['', null]],
  code: [
    ['mine', ' Mine ', 'OURS', null],
    ['taken', ' TAKEN ', 'drafted', 'pris'],
  ],
  desk: [
    ['section0', null],
    ['section1', 'section2', 'nowhere'],
  ],
  headline: [
    ['News', '   News   ', null],
    [' a ', 'Too long for Strapi'],
  ],
  venue: [['Hall'], ['', null, 'A hall too far']],
  kind: [
    ['online', 'live', 'live', null],
    ['secret', 'secret', 'other'],
  ],
  seats: [
    [3, '3', ' 4 ', '5.0', '1e0', null],
    [6, '10', 0, '0x10', -1, 'many'],
  ],
  visits: [
    ['12', 12, ' +5000000000 ', null],
    ['5000000001', 6e9],
  ],
  price: [
    [1.5, '2.25', 4.994, null],
    [0.001, '4.999', 4.995, 0, '5'],
  ],
  weight: [
    [1.5, '0.25', -3, null],
    [2.5, '1e1'],
  ],
  featured: [
    [false, 0, 'false', '0', 'FALSE', null],
    [true, 1, 'true', '1', 'True'],
  ],
  indexed: [
    [false, 0, 'false'],
    [true, 1, '1'],
  ],
  day: [
    ['2030-06-01', '2030-01-02T00:00:00+14:00', null],
    ['2029-12-31', '2030-01-01T23:00:00Z'],
  ],
  opens: [
    ['09:00:00', '10:30:00.000', null],
    ['07:59:59', '08:00:00.000'],
  ],
  starts: [
    ['2030-01-01T10:00:00Z', '2030-01-01T19:00', 1893492000000, null],
    ['2031-01-01', '2030-01-01T23:00:00-05:00'],
  ],
  ends: [
    ['2030-01-01T20:00', '2030-01-01T11:00:00.000Z', '1893499200000', null],
    ['2030-01-01T12:00', '20300101T1800', '2030-01-01'],
  ],
  meta: [
    [{ color: '#fff' }, '{"color":"#000"}', {}, null],
    [{ color: 'red' }, '{"color":"red"}', '[1]', '5'],
  ],
  content: [[paragraph('Hi'), null], [paragraph('Too long')]],
  description: [['About'], [null, '']],
  label: [
    ['Home', ' Away '],
    [null, ' '],
  ],
  url: [['https://example.com', null], ['nope']],
  rank: [
    [2, '3'],
    [4, '12'],
  ],
  text: [
    ['Said so', ' <i> ', '&', null],
    ['no', ' no '],
  ],
};
