/** The editors that store a tree of JSON: Strapi's blocks, and Tiptap. */
import { isObject, own, type Fields } from '../../language/values';
import { LIMITS, OverLimit, ProseBuilder, type Prose } from './prose';

/** Where one editor keeps what. */
interface Dialect {
  /** The key of a node's children. */
  children: string;
  /** The nodes that may start or end in the middle of a word. */
  inline: ReadonlySet<string>;
  /** The nodes that show nothing but their text. Any other is content by itself, unless it `wraps` its children. */
  textual: RegExp;
  wraps: boolean;
  /** A node's `level`, and an image's address and alternative text. */
  details(node: Fields): { level: unknown; source: unknown; alt: unknown };
  links(node: Fields): unknown[];
}

const BLOCKS: Dialect = {
  children: 'children',
  inline: new Set(['link']),
  textual: /^(?:paragraph|heading|quote|code|list|list-item|link)$/,
  wraps: false,
  details: ({ level, image }) => ({ level, source: own(image, 'url'), alt: own(image, 'alternativeText') }),
  links: ({ type, url }) => (type === 'link' ? [url] : []),
};

const TIPTAP: Dialect = {
  children: 'content',
  inline: new Set(),
  textual:
    /^(?:doc|text|paragraph|heading|blockquote|codeBlock|hardBreak|horizontalRule|table\w*|details\w*|\w+(?:List|Item))$/,
  wraps: true,
  details: ({ attrs }) => ({ level: own(attrs, 'level') ?? 1, source: own(attrs, 'src'), alt: own(attrs, 'alt') }),
  links: ({ marks }) =>
    (Array.isArray(marks) ? marks : []).flatMap((mark) =>
      own(mark, 'type') === 'link' ? [own(own(mark, 'attrs'), 'href')] : [],
    ),
};

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

/** Reads one tree. Its methods give false for what is not in the editor's form. */
class TreeReader {
  readonly prose = new ProseBuilder();
  private count = 0;
  private characters = 0;
  private lastLink: string | undefined = undefined;

  constructor(private readonly dialect: Dialect) {}

  nodes(nodes: unknown, depth: number): boolean {
    if (depth > LIMITS.depth) throw new OverLimit('depth');
    return Array.isArray(nodes) && nodes.every((node) => isObject(node) && this.node(node, depth));
  }

  private node(node: Fields, depth: number): boolean {
    if (++this.count > LIMITS.pieces) throw new OverLimit('pieces');
    const { type, text } = node;
    // Tiptap repeats a link on each piece of its text, as where one word of it is bold.
    const links = this.dialect.links(node);
    for (const address of links) if (textOf(address) !== this.lastLink) this.prose.link(textOf(address));
    this.lastLink = links.length > 0 ? textOf(links[0]) : undefined;
    if (depth === 0 || typeof text !== 'string') return typeof type === 'string' && this.element(node, type, depth);
    if ((this.characters += text.length) > LIMITS.characters) throw new OverLimit('characters');
    this.prose.text(text);
    return true;
  }

  private element(node: Fields, type: string, depth: number): boolean {
    const { prose, dialect } = this;
    const { level, source, alt } = dialect.details(node);
    const children = node[dialect.children];
    const isWrapper = dialect.wraps && children !== undefined;
    if (type === 'image' || (/image/i.test(type) && source !== undefined)) prose.image(textOf(source), textOf(alt));
    else if (!isWrapper && !dialect.textual.test(type)) prose.embed();

    if (!dialect.inline.has(type)) prose.gap();
    const endHeading = type === 'heading' ? prose.heading(Number(typeof level === 'object' ? NaN : level)) : undefined;
    // Tiptap leaves out the `content` of a node that has none.
    const isRead = this.nodes(children ?? (dialect.wraps ? [] : undefined), depth + 1);
    endHeading?.();
    if (!dialect.inline.has(type)) prose.gap();
    return isRead;
  }
}

function readTree(nodes: unknown, dialect: Dialect): Prose | undefined {
  const reader = new TreeReader(dialect);
  return reader.nodes(nodes, 0) ? reader.prose.finish() : undefined;
}

export const readBlocks = (value: unknown): Prose | undefined => readTree(value, BLOCKS);

export const readTiptap = (value: unknown): Prose | undefined =>
  own(value, 'type') === 'doc' ? readTree([value], TIPTAP) : undefined;
