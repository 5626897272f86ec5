import './language/bundled';

export { mongooseStore, type MongooseConnection } from './stores/mongoose';
