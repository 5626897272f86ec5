/** `{ connect: [], disconnect: [] }` erases a media field, but Strapi 5.61 does not write a component that is unchanged. */
import { failures } from '../enforce/app';
import { component, enforced, holds, string } from './schemas';

const files = {
  ...component('figure', { caption: string, image: { type: 'media' } }),
  ...enforced('poster', { figure: holds('figure') }, { rules: { 'figure.image': 'required' } }),
};

function tests(host, version) {
  test.each([
    ['alone', {}, version === '5.61'],
    ['beside a value that is sent back', { caption: 'Old' }, version === '5.61'],
    ['beside a change', { caption: 'New' }, false],
  ])('sent %s, it is refused only where it erases the file', async (_, more, isKept) => {
    const type = host().type('poster');
    const { id: image } = await host().addFile();
    const figureOf = async (entry) => (await type.stored(entry, ['figure.image'])).figure;

    async function tried(writer) {
      const entry = await type.create({ figure: { caption: 'Old', image } });
      const figure = { id: (await figureOf(entry)).id, image: { connect: [], disconnect: [] }, ...more };
      return { failed: await failures(writer.update(entry, { figure })), image: (await figureOf(entry)).image?.id };
    }
    expect(await tried(type.unchecked)).toEqual({ failed: [], image: isKept ? image : undefined });
    expect(await tried(type)).toEqual({ failed: isKept ? [] : ['figure.image:required'], image });
  });
}

export const unchangedComponents = { title: 'untouched media in a component', versions: [5, '5.61'], files, tests };
