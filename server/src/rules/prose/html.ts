import { showsNothing } from '../../language/characters';
import { BREAKING, EMBEDS, HIDDEN } from './elements';
import { LIMITS, OverLimit, ProseBuilder, type Prose } from './prose';

type Attributes = Partial<Record<string, string>>;

const EMPTY_LINE = /\n[ \t\r]*\n/;

/** A custom element and a script from elsewhere are how players and posts are embedded. */
const isEmbed = (name: string, { src }: Attributes): boolean =>
  EMBEDS.has(name) || /^[a-z]+-[a-z\d-]+$/.test(name) || (name === 'script' && src !== undefined);

function note(prose: ProseBuilder, name: string, attributes: Attributes): void {
  const { src = '', alt = '', href } = attributes;
  if (name === 'img') prose.image(src, alt);
  else if (isEmbed(name, attributes)) prose.embed();
  // A browser ignores the white space around an address.
  else if ((name === 'a' || name === 'area') && href !== undefined) prose.link(href.trim());
}

/** `isLoose` says that it has text where Markdown would be read: outside all elements, or beside an empty line. */
export function readHtml(html: string): { prose: Prose; isLoose: boolean } {
  const { Parser } = require('htmlparser2') as typeof import('htmlparser2');
  const prose = new ProseBuilder();
  /** For each open element, what to do where it ends. */
  const open: ((() => void) | undefined)[] = [];
  let [hidden, preformatted, isLoose] = [0, 0, false];

  new Parser({
    onopentag(name, attributes) {
      if (open.length === LIMITS.depth) throw new OverLimit('depth');
      if (BREAKING.has(name)) prose.gap();
      if (HIDDEN.has(name)) hidden++;
      if (name === 'pre') preformatted++;
      open.push(/^h[1-6]$/.test(name) ? prose.heading(Number(name[1])) : undefined);
      note(prose, name, attributes);
    },
    ontext(text) {
      if (hidden > 0) return;
      prose.text(text);
      isLoose ||= (open.length === 0 || (preformatted === 0 && EMPTY_LINE.test(text))) && !showsNothing(text);
    },
    onclosetag(name) {
      open.pop()?.();
      if (BREAKING.has(name)) prose.gap();
      if (HIDDEN.has(name)) hidden--;
      if (name === 'pre') preformatted--;
    },
    // A browser ends a CDATA section at its first `>`, as it does any declaration. The parser would wait for `]]>`.
  }).end(html.replace(/<!\[CDATA\[/g, '<!CDATA'));
  return { prose: prose.finish(), isLoose };
}
