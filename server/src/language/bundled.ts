/** A bundler's stand-in for `module` has no file. */
export const isBundled = (module as Partial<NodeJS.Module>).filename === undefined;
