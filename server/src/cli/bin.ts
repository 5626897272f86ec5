#!/usr/bin/env node
import { main } from './main';

/** What it gives resolves once the text is out, or the reader has gone, as `head` does. */
function writerOf(stream: NodeJS.WriteStream): (text: string) => Promise<unknown> {
  const write = stream.on('error', () => undefined).write.bind(stream);
  return (text) => new Promise((resolve) => write(text, resolve));
}

const [print, note] = [writerOf(process.stdout), writerOf(process.stderr)];

void main(process.argv.slice(2), process.cwd(), print).then(async ({ code, stdout, stderr }) => {
  await print(stdout);
  await note(stderr);
  // A module of custom rules may have opened a connection, which would keep the process alive.
  process.exit(code);
});
