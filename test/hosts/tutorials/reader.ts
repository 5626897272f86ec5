/**
 * Follows a tutorial as its reader does, one block of code after the other. Only the port is changed, to a free one.
 *
 * `sh`: commands that must succeed, or the one that starts the server. `console`: commands and what they print.
 * `text`: what the server logs. `diff`: an edit. Any other: a new file. In what is printed, `…` stands for any text.
 */
import { spawn, spawnSync } from 'child_process';
import { readFileSync } from 'fs';
import { join } from 'path';
import { setTimeout as sleep } from 'timers/promises';
import { readPage } from '../../support/docs';
import { writeFiles } from '../../support/project';
import { userEnv } from '../support/command';
import { freePort } from '../support/ports';
import { watch } from '../support/strapi';

/** What the app prints once it has started. */
export const READY = 'Listening';

const patternOf = (shown) =>
  shown
    .trim()
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/\n?…\n?/g, '[^]*');

/** Each block with its language, and the path that ends the sentence before it. */
const stepsOf = (markdown) =>
  [...markdown.matchAll(/(?:`([^`\n]+)`:\n\n)?^```(\w+)\n(.*?)^```$/gms)].map(([, path, language, code]) => ({
    path,
    language,
    code,
  }));

function edited(text, diff) {
  const without = (sign) => diff.replace(new RegExp(`^[${sign}].*\n`, 'gm'), '').replace(/^./gm, '');
  expect(text).toContain(without('+'));
  return text.replace(without('+'), () => without('-'));
}

/** `start` is the command that starts the server. */
export async function follow(page, { dir, port, start, env = {}, afterCommands = () => {} }) {
  const PORT = String(await freePort());
  // Should the command not be installed, npx must fail and not fetch it.
  const npm = { npm_config_yes: 'false', npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  const options = { cwd: dir, env: userEnv({ PORT, ...npm, ...env }), shell: true };
  const run = (command) => spawnSync(command, { ...options, encoding: 'utf8' });
  let server, child;

  async function logged(pattern) {
    for (const end = Date.now() + 120_000; !pattern.test(server.output()); await sleep(100)) {
      if (child.exitCode !== null || Date.now() > end) expect(server.output()).toMatch(pattern);
    }
  }

  /** The server is a shell and its children, so it has a process group to be stopped by. */
  async function stop() {
    if (child?.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    await server?.closed;
  }

  async function commands({ code }) {
    if (code.trim() === start) {
      await stop();
      child = spawn(start, { ...options, detached: true });
      server = watch(child);
      return logged(new RegExp(READY));
    }
    for (const command of code.trim().split('\n')) expect(run(command)).toMatchObject({ status: 0 });
    await afterCommands();
  }

  function session({ code }) {
    for (const [, command, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const { stdout, stderr } = run(command);
      expect({ stdout, stderr }).toEqual({ stdout: expect.stringMatching(`^${patternOf(shown)}\n?$`), stderr });
    }
  }

  function write({ path, language, code }) {
    writeFiles(dir, { [path]: language === 'diff' ? edited(readFileSync(join(dir, path), 'utf8'), code) : code });
  }

  const actions = { sh: commands, console: session, text: ({ code }) => logged(new RegExp(patternOf(code))) };
  try {
    for (const step of stepsOf(readPage(page).replaceAll(port, PORT))) await (actions[step.language] ?? write)(step);
  } finally {
    await stop();
  }
}
