export { knexStore, type KnexConnection } from './stores/knex';
