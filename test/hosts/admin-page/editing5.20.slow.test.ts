import { editingSuite } from './editing';

jest.setTimeout(180_000);
editingSuite('5.20');
