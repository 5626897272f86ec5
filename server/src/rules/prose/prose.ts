/** What the rules know of rich text, whichever editor wrote it, and how a reader of one format gathers that. */
import { collapseSpace, showsNothing, withoutStrays } from '../../language/characters';

/** Rich text past one of these is not read. `pieces` are the blocks, or the spans of one block, in Markdown or JSON. */
export const LIMITS = { characters: 4_000_000, depth: 512, pieces: 500_000 };

/** Thrown by a reader to stop at a limit. */
export class OverLimit {
  constructor(readonly limit: keyof typeof LIMITS) {}
}

export interface Heading {
  level: number;
  text: string;
  /** It has no text, image or embed. */
  isEmpty: boolean;
}

export interface Image {
  source: string;
  alt: string;
}

export interface Prose {
  /** With one space wherever there is white space or a break. */
  text: string;
  /** It has no text, image or embed. */
  isEmpty: boolean;
  headings: Heading[];
  images: Image[];
  /** Their addresses. */
  links: string[];
}

const readable = (pieces: readonly string[]): string => collapseSpace(withoutStrays(pieces.join(''))).trim();

export class ProseBuilder {
  private readonly pieces: string[] = [];
  private readonly headings: Heading[] = [];
  private readonly images: Image[] = [];
  private readonly links: string[] = [];
  private embeds = 0;
  private inHeading = false;

  text(text: string): void {
    this.pieces.push(text);
  }

  /** The edge of a block, or a line break. */
  gap(): void {
    if (this.pieces[this.pieces.length - 1] !== ' ') this.pieces.push(' ');
  }

  /** Something that is content without having text, such as a video. */
  embed(): void {
    this.embeds++;
  }

  image(source: string, alt: string): void {
    this.embed();
    this.images.push({ source, alt });
  }

  link(address: string): void {
    this.links.push(address);
  }

  /** Gives the function to call where the heading ends. A heading in a heading is part of its text. */
  heading(level: number): (() => void) | undefined {
    if (this.inHeading) return undefined;
    this.inHeading = true;
    const [start, embeds] = [this.pieces.length, this.embeds];
    return () => {
      const text = readable(this.pieces.slice(start));
      this.headings.push({ level, text, isEmpty: this.embeds === embeds && showsNothing(text) });
      this.inHeading = false;
    };
  }

  finish(): Prose {
    const { headings, images, links } = this;
    const text = readable(this.pieces);
    return { text, isEmpty: this.embeds === 0 && showsNothing(text), headings, images, links };
  }
}
