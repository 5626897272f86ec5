import { startPostgres } from '../support/databases';

/** Where the oracles for business rules and for `protect` run. The last two would take CI too long, and need WRITES. */
export const HOSTS = [
  { name: '5.54 on SQLite', version: 5 },
  { name: '4.26 on SQLite', version: 4 },
  { name: '5.61 on PostgreSQL', version: '5.61', start: startPostgres },
  { name: '5.20 on SQLite', version: '5.20' },
].slice(0, process.env.WRITES ? undefined : 2);
