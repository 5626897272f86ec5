const { existsSync } = require('fs');

const isUpload = (value) =>
  (typeof value?.toJSON === 'function' || typeof value?.originalname === 'string') && 'size' in value;

/** An upload shows as `<its name>`, provided that its temporary file can still be read. */
function show(value) {
  if (isUpload(value)) {
    const isThere = value.buffer ?? existsSync(value.filepath ?? value.path);
    return isThere ? `<${value.originalFilename ?? value.originalname ?? value.name}>` : '<deleted>';
  }
  if (Array.isArray(value)) return value.map(show);
  if (typeof value !== 'object' || value === null) return value;
  // Inherited keys too, since a controller can read them.
  const entries = [];
  for (const key in value) entries.push([key, show(value[key])]);
  if (Array.isArray(Object.getPrototypeOf(value))) entries.push(['length', value.length]);
  return Object.fromEntries(entries);
}

/** The controller of every route of the suite, on every host. It answers with all that it was given. */
exports.echo = (ctx) => {
  ctx.body = show({
    body: ctx.request.body,
    files: ctx.request.files ?? {},
    file: ctx.request.file,
    query: ctx.query,
    params: ctx.params,
    validated: ctx.state.validated,
  });
};
