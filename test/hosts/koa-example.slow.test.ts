import { exampleTests } from './koa/example';
import { startMongo } from './support/databases';

describe('on MongoDB', () => exampleTests(startMongo));
