import assert from 'node:assert/strict';
import { compile } from '../dist/server/index.js';
import { cpuTime, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';

const WORDS = 'Editors paste long articles, and each rule must read them once. '.repeat(4);
const text = (words, more) => ({ type: 'text', text: words, ...more });

/** For each format: one section of an article, and how sections are put together. */
const FORMATS = {
  markdown: [
    (n) => `## Part ${n}\n\n${WORDS}**Bold** [a link](/pages/${n})\n\n- One\n- Two\n\n![A cat](/${n}.png)\n\n`,
    (sections) => sections.join(''),
  ],
  html: [
    (n) =>
      `<h2>Part ${n}</h2><p>${WORDS}<b>Bold</b> <a href="/pages/${n}">a link</a></p>` +
      `<ul><li>One</li><li>Two</li></ul><img alt="A cat" src="/${n}.png">`,
    (sections) => sections.join(''),
  ],
  blocks: [
    (n) => [
      { type: 'heading', level: 2, children: [text(`Part ${n}`)] },
      { type: 'paragraph', children: [text(WORDS), { type: 'link', url: `/pages/${n}`, children: [text('a link')] }] },
      { type: 'image', image: { url: `/${n}.png`, alternativeText: 'A cat' }, children: [text('')] },
    ],
    (sections) => sections.flat(),
  ],
  tiptap: [
    (n) => [
      { type: 'heading', attrs: { level: 2 }, content: [text(`Part ${n}`)] },
      {
        type: 'paragraph',
        content: [text(WORDS), text('a link', { marks: [{ type: 'link', attrs: { href: '/' } }] })],
      },
      { type: 'image', attrs: { src: `/${n}.png`, alt: 'A cat' } },
    ],
    (sections) => JSON.stringify({ type: 'doc', content: sections.flat() }),
  ],
};

const { validateSync } = compile({ rules: { body: 'rich_text|required|max_words:999999|headings:2,4|alt_text|link' } });

const rows = [];
for (const [name, [section, join]] of Object.entries(FORMATS)) {
  const sectionBytes = JSON.stringify(section(1000)).length;
  /** Each turn reads 2 MB, in bodies that differ, so that none is answered from the reading of the last. */
  const turn = (bytes) => {
    const bodies = Array.from({ length: 2e6 / bytes }, (_, seed) => ({
      body: join(Array.from({ length: bytes / sectionBytes }, (_, n) => section(1000 + seed + n))),
    }));
    return async () =>
      (await cpuTime(() => bodies.forEach((body) => assert(validateSync(body).valid)))) / bodies.length;
  };
  const turns = { small: turn(1e5), large: turn(1e6) };
  await inTurns(turns, 2);
  const { small, large } = await inTurns(turns, 9);
  rows.push([`\`${name}\``, `${format(pairedRatio(large, small))}×`, `${format(median(large))} ms`]);
}
printTable('1 MB of rich text against 100 kB', ['Format', 'Time', 'For 1 MB'], rows);
