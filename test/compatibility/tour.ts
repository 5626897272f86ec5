import { execFileSync } from 'child_process';

/** Sends the requests that a Strapi example printed at its start, and gives the statuses that it promised and got. */
export async function takeTour(app) {
  // What was printed at the start has arrived once a later message has.
  await app.run(() => true);
  const env = { ...process.env, TOKEN: /^TOKEN=(.+)$/m.exec(app.output())[1] };
  const tour = [...app.output().matchAll(/^# (\d{3}): .*\n(curl .*)$/gm)];
  const statusOf = ([, , line]) =>
    execFileSync('sh', ['-c', `${line} -s --noproxy '*' -o /dev/null -w '%{http_code}'`], { env, encoding: 'utf8' });
  return { promised: tour.map(([, status]) => status), got: tour.map(statusOf) };
}
