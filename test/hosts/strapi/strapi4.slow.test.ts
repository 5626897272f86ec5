import { describePlugin } from './suite';

describePlugin(4);
