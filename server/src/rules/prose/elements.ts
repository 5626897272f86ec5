/** The elements of HTML, by what a reader sees of them. Any other name is inline, as it is in a browser. */

const names = (...lines: string[]): ReadonlySet<string> => new Set(lines.join(' ').split(' '));

/** The words on their two sides are apart. */
export const BREAKING = names(
  'address article aside blockquote body br caption center dd details dialog dir div dl dt fieldset figcaption figure',
  'footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main menu nav ol optgroup option p pre search section',
  'summary table tbody td tfoot th thead tr ul',
);

/** Their text is not shown. */
export const HIDDEN = names('iframe noembed noframes script style template title');

/** They are content without having text. `oembed` is CKEditor's. */
export const EMBEDS = names('audio canvas embed iframe math object oembed svg video');

const OTHERS = names(
  'a abbr acronym applet area b base bdi bdo big button cite code col colgroup data datalist del dfn em font frame',
  'frameset head i img input ins kbd label link map mark marquee meta meter nobr noscript output param picture',
  'plaintext progress q rp rt ruby s samp select slot small source span strike strong sub sup textarea time track tt u',
  'var wbr xmp',
);

export const isElement = (name: string): boolean => [BREAKING, HIDDEN, EMBEDS, OTHERS].some((set) => set.has(name));
