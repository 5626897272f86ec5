/** Makes one write through REST, the Content Manager or the version's own service. Gives the entry's id. */
import { uidOf } from './app';

function strapi5(app, { name, single, localized }, { channel, action, id, data, locale, publishes }) {
  const uid = uidOf(name);
  const inLocale = localized && locale ? { locale } : {};
  const status = publishes ? 'published' : 'draft';
  const idOf = (entry) => entry.documentId;

  if (channel === 'rest') {
    const query = new URLSearchParams({ ...inLocale, ...(!publishes && { status }) });
    const path = single ? name : action === 'create' ? `${name}s` : `${name}s/${id}`;
    return app.send(action === 'create' && !single ? 'POST' : 'PUT', `/api/${path}?${query}`, { data }).then(idOf);
  }
  if (channel === 'service') {
    const params = { documentId: id, data, ...inLocale, ...(action !== 'clone' && { status }) };
    return app
      .run((strapi, uid, action, params) => strapi.documents(uid)[action](params), uid, action, params)
      .then(idOf);
  }

  const base = `${single ? 'single' : 'collection'}-types/${uid}`;
  const entry = single || action === 'create' ? base : `${base}/${id}`;
  const call = (method, path, body) => app.admin(method, `${path}?${new URLSearchParams(inLocale)}`, body);
  if (action === 'clone') return call('POST', `${base}/clone/${id}`, data).then(idOf);
  if (action === 'publish' && !single)
    return call('POST', `${base}/actions/bulkPublish`, { documentIds: [id] }).then(() => id);
  if (publishes) return call('POST', `${entry}/actions/publish`, data ?? {}).then(idOf);
  return call(action === 'create' && !single ? 'POST' : 'PUT', entry, data).then(idOf);
}

function strapi4(app, { name, single, localized, drafts }, { channel, action, id, data, locale, publishes }) {
  const uid = uidOf(name);
  const isNew = action === 'create';
  const inLocale = localized && locale && isNew && !single ? { locale } : {};
  const dated = { ...data, ...inLocale };
  if (drafts && publishes && !(isNew && channel === 'rest')) dated.publishedAt = '2026-01-01T00:00:00.000Z';
  if (drafts && !publishes && isNew) dated.publishedAt = null;
  const idOf = (entry) => entry.id;

  if (channel === 'rest') {
    const path = single ? name : isNew ? `${name}s` : `${name}s/${id}`;
    return app.send(isNew && !single ? 'POST' : 'PUT', `/api/${path}`, { data: dated }).then(idOf);
  }
  if (channel === 'service') {
    const args = [uid, ...(isNew ? [] : [id]), { data: dated }];
    const method = action === 'publish' ? 'update' : action;
    return app.run((strapi, method, args) => strapi.entityService[method](...args), method, args).then(idOf);
  }

  const base = `${single ? 'single' : 'collection'}-types/${uid}`;
  if (action === 'clone') return app.admin('POST', `${base}/clone/${id}`, data).then(idOf);
  if (action === 'publish') {
    return app.admin('POST', `${base}/actions/${single ? 'publish' : 'bulkPublish'}`, { ids: [id] }).then(() => id);
  }
  return app
    .admin(isNew && !single ? 'POST' : 'PUT', single || isNew ? base : `${base}/${id}`, { ...data, ...inLocale })
    .then(idOf);
}

export const write = (app, type, call) => (app.version === 4 ? strapi4 : strapi5)(app, type, call);
