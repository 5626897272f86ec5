/**
 * Markdown as HTML, by the parser that Strapi's own preview uses. Some short texts make that parser build millions of
 * tokens, or read the same lines again and again, so its work is counted and it is stopped at a limit.
 */
import type MarkdownIt from 'markdown-it';
import { LIMITS, OverLimit } from './prose';

/** Ordinary text takes well under one step for each character. */
const STEPS_PER_CHARACTER = 4;
/** A short text may take many more, up to this. It is still by the character, since a request can hold many short texts. */
const SPARE_STEPS = 100_000;
const SPARE_STEPS_PER_CHARACTER = 32;
/** Only a table makes more than three, when the parser fills in the cells that its rows leave out. */
const TOKENS_PER_CHARACTER = 8;

/** The box of a task in a list. */
const TASK = /^\[[ xX]\](?:[ \t]|$)/;

/** Counts the parser's work on one text. It is the `env` that the parser hands to each of its rules. */
class Budget {
  readonly tokens: number;
  private steps: number;

  constructor(characters: number) {
    this.tokens = Math.min(LIMITS.pieces, TOKENS_PER_CHARACTER * characters);
    this.steps = STEPS_PER_CHARACTER * characters + Math.min(SPARE_STEPS, SPARE_STEPS_PER_CHARACTER * characters);
  }

  spend(steps: number): void {
    if ((this.steps -= steps) < 0) throw new OverLimit('pieces');
  }
}

/** A rule that matches nothing. It is tried before all others, so it sees each step. */
function meter({ env, level, tokens }: MarkdownIt.StateBlock | MarkdownIt.StateInline, steps: number): false {
  (env as Budget).spend(steps);
  if (level > LIMITS.depth) throw new OverLimit('depth');
  if (tokens.length > (env as Budget).tokens) throw new OverLimit('pieces');
  return false;
}

/** A line is read once more at each level that it is nested in. */
const meterLine = (state: MarkdownIt.StateBlock, line: number): false =>
  meter(state, 1 + (((state.eMarks[line] ?? 0) - (state.bMarks[line] ?? 0)) >> 4));

function createParser(): MarkdownIt {
  const Parser = require('markdown-it') as typeof MarkdownIt;
  // At `maxNesting` the parser drops text in silence, so our own limit comes first.
  const parser = new Parser({ html: true, maxNesting: LIMITS.depth + 3 } as MarkdownIt.Options);
  parser.block.ruler.before('table', 'meter', meterLine, { alt: ['paragraph', 'reference', 'blockquote', 'list'] });
  parser.inline.ruler.before('text', 'meter', (state) => meter(state, 1));
  // The rules are to see every link, a script too, and as it was written.
  parser.validateLink = () => true;
  parser.normalizeLink = (address) => address.replace(/ /g, '%20');
  parser.normalizeLinkText = (text) => text;

  // One long address can be referred to from many blocks, and is written out for each.
  parser.core.ruler.push('addresses', ({ tokens, env }) => {
    for (const { attrs } of tokens[0]?.children ?? [])
      attrs?.forEach(([, text]) => (env as Budget).spend(text.length >> 2));
  });
  return parser;
}

let shared: MarkdownIt | undefined;

export function htmlOfMarkdown(source: string): string {
  const parser = (shared ??= createParser());
  const { renderer, options } = parser;
  const budget = new Budget(source.length);
  const tokens: MarkdownIt.Token[] = [];
  parser.block.parse(source.replace(/\r\n?/g, '\n'), parser, budget, tokens);

  // Each block's spans are parsed in turn, so that they are not all in memory at once.
  const render = ({ type, content }: MarkdownIt.Token, at: number): string => {
    if (type !== 'inline')
      return renderer.rules[type]?.(tokens, at, options, budget, renderer) ?? renderer.renderToken(tokens, at, options);
    const startsItem = tokens[at - 2]?.type === 'list_item_open';
    return `${parser.renderInline(startsItem ? content.replace(TASK, '') : content, budget)}\n`;
  };
  return tokens.map(render).join('');
}
