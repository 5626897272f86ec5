module.exports = require('./dist/server/strapi-server');
