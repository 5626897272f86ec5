import type { Progress } from '../hosts/strapi/audits';

/** Milliseconds between two lines of a log. */
const LOG_EVERY = 10_000;

/** One line on standard error that a terminal rewrites. A log gets it now and then, and when a type is done. */
export class ProgressLine {
  private logged = Date.now();
  private isShown = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  show({ uid, checked, total }: Progress): void {
    const line = `${uid}: ${checked} of ${total} checked`;
    if (this.stream.isTTY) {
      this.stream.write(`\r\x1b[K${line.slice(0, (this.stream.columns || 80) - 1)}`);
      this.isShown = true;
    } else if (checked >= total || Date.now() - this.logged >= LOG_EVERY) {
      this.stream.write(`${line}\n`);
      this.logged = Date.now();
    }
  }

  clear(): void {
    if (this.isShown) this.stream.write('\r\x1b[K');
    this.isShown = false;
  }
}
