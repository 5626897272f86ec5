import './language/bundled';

export { knexStore, type KnexConnection } from './stores/knex';
