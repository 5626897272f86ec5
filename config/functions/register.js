/* global strapi */
module.exports = () => require('../../dist/server/hosts/strapi3').register(strapi);
