/** As much of Strapi 4 and 5 as we use. Their own types differ, and are not installed with this package. */
import type { ContentApp } from '../../content/app';
import type { DocumentParams } from '../../content/read/document-writes';
import type { Middleware as KoaMiddleware } from '../../http/context';
import type { Fields } from '../../language/values';
import type { Transactions } from './transactions';

export interface StrapiRoute {
  method: string;
  path: string;
  handler: unknown;
  config?: Fields;
  /** Strapi 5's Zod schemas of the request. */
  request?: { body?: Fields };
  info?: { apiName?: string; pluginName?: string };
}

export interface StrapiRouter {
  type?: string;
  prefix?: string;
  routes?: StrapiRoute[];
}

/** An entry of the Koa router. One without `methods` is a middleware. */
export interface Layer {
  path: string | RegExp;
  methods: string[];
  stack: unknown[];
  match(path: string): boolean;
}

export interface RouteSink {
  listRoutes(): Layer[];
  routes(routes: StrapiRouter | StrapiRoute[]): unknown;
}

/** An API or a plugin. */
export interface StrapiModule {
  routes?: StrapiRoute[] | Record<string, StrapiRouter>;
  service(name: string): unknown;
}

export interface Strapi extends ContentApp {
  config: { get(path: string, fallback?: unknown): unknown };
  dirs: Record<'app' | 'dist', Record<'root' | 'api' | 'extensions', string>>;
  log: Record<'warn' | 'error', (message: string) => void>;
  server: RouteSink & {
    api(type: string): RouteSink;
    use(middleware: KoaMiddleware): unknown;
    httpServer: { once(event: 'listening', listener: () => void): unknown };
  };
  plugins: Record<string, StrapiModule>;
  /** Unlike `contentTypes`, it does not copy the registry. */
  contentType(uid: string): Strapi['contentTypes'][string] | undefined;
  controller(uid: string): Fields | undefined;
}

/** A call to the Document Service. */
export interface Call {
  uid: string;
  action: string;
  params: DocumentParams;
}

export type Middleware = (call: Call, next: () => Promise<unknown>) => Promise<unknown>;

export interface Strapi5 extends Strapi {
  apis: Record<string, StrapiModule>;
  /** `use` gives a function that removes the middleware. */
  documents: { use(middleware: Middleware): (() => void) | undefined };
  db: Strapi['db'] & Transactions;
  get(name: 'query-params'): { transform(uid: string, params: object): { where?: Fields } };
}
