/** The Document Service of a running Strapi 5 app, as `sharedBehaviour` calls it. */
export function documentsOf(blog) {
  const call = (uid, action, params, { published, unchecked, ...more } = {}) =>
    blog().run(
      (strapi, uid, action, params, unchecked) => {
        const write = () => strapi.documents(uid)[action](params);
        return unchecked ? strapi.plugin('validator').service('validator').withoutValidation(write) : write();
      },
      uid,
      action,
      { ...params, ...more, ...(published && { status: 'published' }) },
      unchecked,
    );

  const service = {
    create: (uid, data, options) => call(uid, 'create', { data }, options),
    update: (uid, { documentId }, data, options) => call(uid, 'update', { documentId, data }, options),
    clone: async (uid, { documentId }, data) => (await call(uid, 'clone', { documentId, data })).entries[0],
    publish: (uid, { documentId }, options) => call(uid, 'publish', { documentId }, options),
    read: (uid, { documentId }, options) => call(uid, 'findOne', { documentId, populate: '*' }, options),
    isPublished: async (uid, entry) => (await service.read(uid, entry, { published: true })) !== null,
    bulkPublish: (uid, entries) =>
      blog().admin('POST', `${uid}/actions/bulkPublish`, { documentIds: entries.map(({ documentId }) => documentId) }),
  };

  return service;
}

export const documentIdOf = ({ documentId }) => documentId;
