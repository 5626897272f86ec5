/** A bundler's stand-in for `module` has no file. */
export const isBundled = (module as Partial<NodeJS.Module>).filename === undefined;

/**
 * A bundle that is an ES module has no `require`, and esbuild then looks for a global one to load Node's own modules.
 * Each entry point imports this file first, so that this package and those that it uses find one.
 */
function provideRequire(): void {
  try {
    require('module');
  } catch (error) {
    // It came with Node 20.16. Before that, the bundle has to define `require` itself.
    const modules = (process as Partial<NodeJS.Process>).getBuiltinModule?.('module');
    if (!modules) throw error;
    Object.assign(globalThis, { require: modules.createRequire(process.argv[1] ?? process.execPath) });
  }
}

if (isBundled) provideRequire();
