/** Adds French, and a guide whose French draft is not finished. */
exports.seedGuides = async (strapi) => {
  const locales = strapi.plugin('i18n').service('locales');
  if (await locales.findByCode('fr')) return;
  await locales.create({ code: 'fr', name: 'French (fr)' });

  const guides = strapi.documents('api::guide.guide');
  const { documentId } = await guides.create({
    data: { title: 'Packing for a walk', text: 'Take **less** than you think you need.', contact: 'desk@example.com' },
  });
  await guides.update({ documentId, locale: 'fr', data: { title: 'Faire son sac', text: 'À traduire.' } });
};
