/** Opens a Strapi 4 or 5 app far enough to read its database, and no further. */
import { existsSync } from 'fs';
import { StoreError } from '../engine/result';
import { requireFromStrapi } from './modules';

export interface OpenApp {
  register(): Promise<unknown>;
  bootstrap(): Promise<unknown>;
  hook(name: string): unknown;
  plugin(name: string): { service(name: string): unknown } | undefined;
  db: { destroy(): Promise<void> };
}

type Create = (options: { appDir: string; distDir: string; serveAdminPanel: boolean }) => OpenApp;

interface TypeScriptUtils {
  isUsingTypeScript(root: string): Promise<boolean>;
  resolveOutDir(root: string): Promise<string>;
  compile(root: string, options: object): Promise<void>;
}

/** The folder of the app's JavaScript. TypeScript is compiled as for `strapi console`, but a live build is left alone. */
async function build(root: string, load: NodeJS.Require): Promise<string> {
  const typescript = load('@strapi/typescript-utils') as TypeScriptUtils;
  if (!(await typescript.isUsingTypeScript(root))) return root;
  const folder = await typescript.resolveOutDir(root);
  if (process.env.NODE_ENV !== 'production' || !existsSync(folder)) {
    await typescript.compile(root, { configOptions: { options: { incremental: true }, ignoreDiagnostics: true } });
  }
  return folder;
}

/**
 * Strapi's `bootstrap` opens the database and then calls its first hook. All that writes comes after that: migrations,
 * the schema sync, the `bootstrap` of the plugins and the app, and cron. So the hook is where it is stopped.
 */
async function openDatabase(app: OpenApp): Promise<void> {
  const stop = new Error('The database is open.');
  const { hook } = app;
  app.hook = () => {
    throw stop;
  };
  try {
    await app.bootstrap();
  } catch (error) {
    if (error !== stop) throw error;
  } finally {
    app.hook = hook;
  }
}

export async function openApp(root: string): Promise<OpenApp> {
  process.env.STRAPI_TELEMETRY_DISABLED = 'true';
  const load = requireFromStrapi(root, '@strapi/strapi');
  // Loading it reads `.env`, which may say that this is production.
  const strapi = load('@strapi/strapi') as Create & { createStrapi?: Create };
  const app = (strapi.createStrapi ?? strapi)({
    appDir: root,
    distDir: await build(root, load),
    serveAdminPanel: false,
  });
  // Strapi would run the app's `destroy` and exit with 0, as if all were fine.
  for (const signal of ['SIGINT', 'SIGTERM']) process.removeAllListeners(signal);
  await app.register();
  await openDatabase(app);
  return app;
}

const IS_BEHIND = /no such (?:table|column)|(?:relation|column|table) .* (?:does not|doesn't) exist|unknown column/i;

/** Why the app could not be opened or read, without the statement that Knex puts in front. */
export function causeOf(error: unknown): string {
  const cause = error instanceof StoreError ? error.cause : error;
  const reason = (cause instanceof Error ? cause.message : String(cause)).replace(/^select .* - /s, '');
  return IS_BEHIND.test(reason) ? `${reason}. Start the app once, so that it brings its database up to date.` : reason;
}
