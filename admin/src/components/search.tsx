import { Searchbar } from '@strapi/design-system';
import { useState, type ChangeEvent, type ReactNode } from 'react';

/** A search box, and the items that have every word typed in it among their `termsOf`. */
export function useSearch<Item>(
  label: string,
  items: readonly Item[],
  termsOf: (item: Item) => (string | undefined)[],
): [box: ReactNode, found: Item[]] {
  const [text, setText] = useState('');
  const words = text.toLowerCase().split(/\s+/);
  const matches = (item: Item): boolean => {
    const terms = termsOf(item).join(' ').toLowerCase();
    return words.every((word) => terms.includes(word));
  };
  const box = (
    <Searchbar
      name="search"
      value={text}
      placeholder={label}
      clearLabel="Clear the search"
      onChange={(event: ChangeEvent<HTMLInputElement>) => setText(event.target.value)}
      onClear={() => setText('')}
    >
      {label}
    </Searchbar>
  );
  return [box, items.filter(matches)];
}
