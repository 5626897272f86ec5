const { factories } = require('@strapi/strapi');

const validate = 'api.subscription.config.validators.subscription';

module.exports = factories.createCoreRouter('api::subscription.subscription', {
  config: {
    create: { validate },
    update: { validate, validate_partial: true },
  },
});
