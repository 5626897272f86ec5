/* global document, window, ClipboardEvent, DataTransfer */
// Runs in Chromium. Each editor writes the same article with its own code, and gives what it would send to Strapi.
import { Editor as Tiptap } from '@tiptap/core';
import TiptapImage from '@tiptap/extension-image';
import { TableKit } from '@tiptap/extension-table';
import Youtube from '@tiptap/extension-youtube';
import StarterKit from '@tiptap/starter-kit';
import * as CK from 'ckeditor5';
import CodeMirror from 'codemirror5';
import { createEditor, Editor, Transforms } from 'slate';
import { withStrapiSchema } from 'strapi-inputs/BlocksInput/plugins/withStrapiSchema.mjs';
import { baseHandleConvert } from 'strapi-inputs/BlocksInput/utils/conversions.mjs';
import { insertFile, markdownHandler, titleHandler } from 'strapi-inputs/Wysiwyg/utils/utils.mjs';

const place = () => document.body.appendChild(document.createElement('div'));

const htmlOf = ({ level, alt, href }) =>
  `<h2>Plans</h2><h${level}>For teams</h${level}><p>Un<b>believ</b>able <a href="${href}">prices</a></p>` +
  `<img src="/uploads/cat.png" alt="${alt}">`;

function paste(element, html) {
  const clipboardData = new DataTransfer();
  clipboardData.setData('text/html', html);
  element.focus();
  element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
}

async function inCkeditor(write) {
  const names = 'Essentials Paragraph Heading Bold Link List Table Image MediaEmbed PasteFromOffice';
  const options = [2, 3, 4].map((level) => ({ model: `heading${level}`, view: `h${level}`, title: `H${level}` }));
  const editor = await CK.ClassicEditor.create(place(), {
    licenseKey: 'GPL',
    plugins: names.split(' ').map((name) => CK[name]),
    heading: { options: [{ model: 'paragraph', title: 'Text' }, ...options] },
  });
  write(editor);
  return editor.getData({ trim: 'none' });
}

function inTiptap(write) {
  const editor = new Tiptap({ element: place(), extensions: [StarterKit, TiptapImage, TableKit, Youtube] });
  write(editor);
  return JSON.stringify(editor.getJSON());
}

function inBlocks(write) {
  const editor = withStrapiSchema(createEditor());
  Object.assign(editor, { isInline: ({ type }) => type === 'link', isVoid: ({ type }) => type === 'image' });
  editor.children = [{ type: 'paragraph', children: [{ type: 'text', text: '' }] }];
  Transforms.select(editor, Editor.start(editor, []));
  write(editor);
  return editor.children;
}

function inMarkdown(write) {
  const editor = { current: CodeMirror(place()) };
  write(editor, (text) => editor.current.replaceSelection(text));
  return editor.current.getValue();
}

/** An entry of the media library, with all that Strapi asks of an image in blocks. */
const FILE = {
  ...{ name: 'cat.png', url: '/uploads/cat.png', hash: 'cat', ext: '.png', mime: 'image/png', provider: 'local' },
  ...{ width: 32, height: 18, size: 1, formats: {}, createdAt: '2030-01-01', updatedAt: '2030-01-01' },
};

const VIDEO = 'https://www.youtube.com/watch?v=abcdefghijk';

window.editors = {
  html: {
    article: (article) => inCkeditor((editor) => editor.setData(htmlOf(article))),
    cleared: () =>
      inCkeditor((editor) => ['enter', 'shiftEnter', 'bulletedList', 'insertTable'].map((one) => editor.execute(one))),
    video: () => inCkeditor((editor) => editor.execute('mediaEmbed', VIDEO)),
    pasted: (html) => inCkeditor((editor) => paste(editor.editing.view.getDomRoot(), html)),
  },
  tiptap: {
    article: (article) => inTiptap((editor) => editor.commands.setContent(htmlOf(article))),
    cleared: () => inTiptap((editor) => editor.chain().setHardBreak().toggleBulletList().insertTable().run()),
    video: () => inTiptap((editor) => editor.commands.setYoutubeVideo({ src: VIDEO })),
    pasted: (html) => inTiptap((editor) => paste(editor.view.dom, html)),
  },
  blocks: {
    article: ({ level, alt, href }) =>
      inBlocks((editor) => {
        for (const [text, one] of Object.entries({ Plans: 2, 'For teams': level })) {
          editor.insertText(text);
          baseHandleConvert(editor, { type: 'heading', level: one });
          editor.insertBreak();
          baseHandleConvert(editor, { type: 'paragraph' });
        }
        editor.insertText('Un');
        editor.addMark('bold', true);
        editor.insertText('believ');
        editor.removeMark('bold');
        editor.insertText('able prices');
        Transforms.move(editor, { distance: 'prices'.length, reverse: true, edge: 'anchor' });
        Transforms.wrapNodes(editor, { type: 'link', url: href }, { split: true });
        const image = { ...FILE, alternativeText: alt || FILE.name };
        Transforms.insertNodes(editor, { type: 'image', image, children: [{ type: 'text', text: '' }] }, { at: [3] });
      }),
    cleared: () =>
      inBlocks((editor) => {
        editor.insertBreak();
        baseHandleConvert(editor, { type: 'quote' });
      }),
  },
  markdown: {
    article: ({ level, alt, href }) =>
      inMarkdown((editor, type) => {
        for (const [text, one] of Object.entries({ Plans: 2, 'For teams': level })) {
          type(text);
          titleHandler(editor, `h${one}`);
          type('\n');
        }
        type(`Unbelievable [prices](${href})`);
        editor.current.setSelection({ line: 2, ch: 2 }, { line: 2, ch: 8 });
        markdownHandler(editor, 'Bold');
        insertFile(editor, [{ alt: alt || 'cat.png', url: '/uploads/cat.png', mime: 'image/png' }]);
      }),
    cleared: () => inMarkdown((editor) => titleHandler(editor, 'h2')),
  },
};
