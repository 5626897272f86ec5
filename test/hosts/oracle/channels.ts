/** Makes one write through REST, the Content Manager or the version's own service. */
import { UNCHECKED } from './app';
import { uidOf } from './schema';

/** Unpublishes or deletes an entry of a collection type. Strapi 5's REST API cannot unpublish. */
function withdraw(client, version, { name, localized }, { channel, action, id, locale, inBulk }) {
  const uid = uidOf(name);
  const isDelete = action === 'delete';
  const inLocale = version !== 4 && localized && locale ? { locale } : {};
  const query = new URLSearchParams(inLocale);
  const undated = isDelete ? undefined : { data: { publishedAt: null } };

  if (channel === 'rest') return client.send(isDelete ? 'DELETE' : 'PUT', `/api/${name}s/${id}?${query}`, undated);
  if (channel === 'service') {
    if (version !== 4) return client.service(uid, action, { documentId: id, ...inLocale });
    return isDelete ? client.service(uid, 'delete', id) : client.service(uid, 'update', id, undated);
  }

  const base = `collection-types/${uid}`;
  if (inBulk) {
    const ids = { [version === 4 ? 'ids' : 'documentIds']: [id] };
    return client.admin('POST', `${base}/actions/bulk${isDelete ? 'Delete' : 'Unpublish'}?${query}`, ids);
  }
  if (isDelete) return client.admin('DELETE', `${base}/${id}?${query}`);
  return client.admin('POST', `${base}/${id}/actions/unpublish?${query}`, inLocale);
}

function strapi5(client, { name, single, localized }, { channel, action, id, data, locale, publishes }) {
  const uid = uidOf(name);
  const inLocale = localized && locale ? { locale } : {};
  const status = publishes ? 'published' : 'draft';
  const idOf = (entry) => entry.documentId;

  if (channel === 'rest') {
    const query = new URLSearchParams({ ...inLocale, ...(!publishes && { status }) });
    const path = single ? name : action === 'create' ? `${name}s` : `${name}s/${id}`;
    return client.send(action === 'create' && !single ? 'POST' : 'PUT', `/api/${path}?${query}`, { data }).then(idOf);
  }
  if (channel === 'service') {
    const params = { documentId: id, data, ...inLocale, ...(action !== 'clone' && { status }) };
    return client.service(uid, action, params).then(idOf);
  }

  const base = `${single ? 'single' : 'collection'}-types/${uid}`;
  const entry = single || action === 'create' ? base : `${base}/${id}`;
  const call = (method, path, body) => client.admin(method, `${path}?${new URLSearchParams(inLocale)}`, body);
  if (action === 'clone') return call('POST', `${base}/clone/${id}`, data).then(idOf);
  if (action === 'publish' && !single)
    return call('POST', `${base}/actions/bulkPublish`, { documentIds: [id] }).then(() => id);
  if (publishes) return call('POST', `${entry}/actions/publish`, data ?? {}).then(idOf);
  return call(action === 'create' && !single ? 'POST' : 'PUT', entry, data).then(idOf);
}

function strapi4(client, { name, single, localized, drafts }, { channel, action, id, data, locale, publishes }) {
  const uid = uidOf(name);
  const isNew = action === 'create';
  const inLocale = localized && locale && isNew && !single ? { locale } : {};
  const dated = { ...data, ...inLocale };
  if (drafts && publishes && !(isNew && channel === 'rest')) dated.publishedAt = '2026-01-01T00:00:00.000Z';
  if (drafts && !publishes && isNew) dated.publishedAt = null;
  const idOf = (entry) => entry.id;

  if (channel === 'rest') {
    const path = single ? name : isNew ? `${name}s` : `${name}s/${id}`;
    return client.send(isNew && !single ? 'POST' : 'PUT', `/api/${path}`, { data: dated }).then(idOf);
  }
  if (channel === 'service') {
    return client
      .service(uid, action === 'publish' ? 'update' : action, ...(isNew ? [] : [id]), { data: dated })
      .then(idOf);
  }

  const base = `${single ? 'single' : 'collection'}-types/${uid}`;
  if (action === 'clone') return client.admin('POST', `${base}/clone/${id}`, data).then(idOf);
  if (action === 'publish') {
    return client.admin('POST', `${base}/actions/${single ? 'publish' : 'bulkPublish'}`, { ids: [id] }).then(() => id);
  }
  return client
    .admin(isNew && !single ? 'POST' : 'PUT', single || isNew ? base : `${base}/${id}`, { ...data, ...inLocale })
    .then(idOf);
}

function callService(strapi, isUnchecked, uid, method, args) {
  const call = () =>
    strapi.documents ? strapi.documents(uid)[method](...args) : strapi.entityService[method](uid, ...args);
  return isUnchecked ? strapi.plugin('validator').service('validator').withoutValidation(call) : call();
}

/** Gives `{ id }` or `{ error }`. A call that `isUnchecked` is made inside `withoutValidation`. */
export function write(app, type, call) {
  const headers = call.isUnchecked ? { [UNCHECKED]: '1' } : {};
  const client = {
    send: (method, path, body) => app.send(method, path, body, headers),
    admin: (method, path, body) => app.admin(method, `/content-manager/${path}`, body, headers),
    service: (uid, method, ...args) => app.run(callService, call.isUnchecked, uid, method, args),
  };
  const written = ['unpublish', 'delete'].includes(call.action)
    ? withdraw(client, app.version, type, call).then(() => call.id)
    : (app.version === 4 ? strapi4 : strapi5)(client, type, call);
  return written.then(
    (id) => ({ id }),
    (error) => ({ error }),
  );
}
