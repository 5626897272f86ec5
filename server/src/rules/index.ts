import type { Rule } from '../language/rule';
import * as addresses from './addresses';
import * as brazil from './brazil';
import * as changes from './changes';
import * as comparisons from './comparisons';
import * as content from './content';
import * as database from './database';
import * as dateComparisons from './date-comparisons';
import * as dates from './dates';
import * as files from './files';
import * as formats from './formats';
import * as images from './images';
import * as links from './links';
import * as lists from './lists';
import * as numbers from './numbers';
import * as phones from './phones';
import * as presence from './presence';
import * as richText from './rich-text';
import * as sizes from './sizes';
import * as text from './text';
import * as transforms from './transforms';
import * as types from './types';

const FAMILIES = [
  ...[presence, types, sizes, numbers, comparisons, lists, text, content, richText, addresses, links, formats, phones],
  ...[dates, dateComparisons, brazil, changes, database, files, images, transforms],
];

/** Each family's file exports its rules under their camelCase names. A function that it exports is a helper. */
export const BUILT_IN: ReadonlyMap<string, Rule> = new Map(
  FAMILIES.flatMap((family) => Object.entries(family)).filter(([, value]) => typeof value === 'object'),
);
