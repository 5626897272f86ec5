/**
 * What Strapi 4 gets, through the `webpack` condition of the `./strapi-admin` export. It bundles the admin entry of
 * every installed plugin, and the page's imports would fail its build.
 */
export = { register(): void {} };
