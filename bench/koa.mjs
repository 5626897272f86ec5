import { ROOT } from '../scripts/steps/command.mjs';
import { format, inTurns, median, pairedRatio, printTable } from './measure.mjs';
import { startKoa } from './workloads/requests.mjs';

const { turns, stop } = await startKoa({ ours: ROOT });
await inTurns(turns, 10);
const { bare, ours } = await inTurns(turns, 101);
stop();

printTable(
  'A Koa route over loopback',
  ['', 'Requests a second', 'Of the bare route'],
  [
    ['Bare', format(median(bare)), ''],
    ['With the sign-up validator', format(median(ours)), `${format(100 * pairedRatio(ours, bare))}%`],
  ],
);
