/** Keys and values from a request or a database reach the output, and must not steer the terminal. */

/** Controls, and what ends a line or turns the rest of one around. */
const STEERING = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** For one line, in which a line break could pass for the start of another. */
export const printableLine = (text: string): string => text.replace(STEERING, escaped);

/** The escapes are JSON's, so JSON means the same after it. */
export const printable = (text: string): string => text.split('\n').map(printableLine).join('\n');
