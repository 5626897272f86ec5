export { mongooseStore, type MongooseConnection } from './stores/mongoose';
