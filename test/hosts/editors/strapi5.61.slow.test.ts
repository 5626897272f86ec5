import { editorsSuite } from './strapi5';

editorsSuite('5.61');
