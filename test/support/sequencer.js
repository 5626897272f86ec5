// On a new machine Jest goes by a file's size, so a long suite behind a short file would start last and end alone.
const LONGEST = [
  'oracle/oracle',
  'admin-page/editing',
  'reliability/heap',
  'audit/hosts',
  'reliability/long-text',
  'oracle/business',
  'claims/',
  'protect/protect',
  'load/turns',
  'develop/',
  'packaging',
];

const rankOf = ({ path }) => [...LONGEST, ''].findIndex((part) => path.includes(part));

module.exports = class {
  sort = (tests) => [...tests].sort((a, b) => rankOf(a) - rankOf(b) || a.path.localeCompare(b.path));
  cacheResults() {}
};
