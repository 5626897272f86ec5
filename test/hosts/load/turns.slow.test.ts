import { startMariadb, startMysql, startPostgres } from '../support/databases';
import { describeTurns } from './turns';

const two = (startServer, claims) => async () => ({ server: await startServer(), processes: 2, settings: { claims } });
const one = (startServer) => async () => ({ server: await startServer() });

describeTurns('two of Strapi 5 on PostgreSQL', two(startPostgres, 'database'));
describeTurns('two of Strapi 5 on MySQL', two(startMysql, 'database'));
describeTurns('two of Strapi 5 on MariaDB, with claims in each process', two(startMariadb, 'process'));
describeTurns('Strapi 5 on SQLite', () => ({}));
describeTurns('Strapi 5.61 on PostgreSQL', one(startPostgres), '5.61');
describeTurns('Strapi 5.20 on SQLite', () => ({}), '5.20');
describeTurns('Strapi 4 on SQLite', () => ({}), 4);
