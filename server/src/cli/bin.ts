#!/usr/bin/env node
import { main } from './main';

/** Resolves once the text is out, or the reader has gone, as `head` does. */
const write = (stream: NodeJS.WriteStream, text: string): Promise<unknown> =>
  new Promise((resolve) => stream.on('error', resolve).write(text, resolve));

void main(process.argv.slice(2)).then(async ({ code, stdout, stderr }) => {
  await write(process.stdout, stdout);
  await write(process.stderr, stderr);
  // A module of custom rules may have opened a connection, which would keep the process alive.
  process.exit(code);
});
