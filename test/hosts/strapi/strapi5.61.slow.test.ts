import { describePlugin } from './suite';

describePlugin('5.61');
