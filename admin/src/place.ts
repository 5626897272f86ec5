import { useSearchParams } from 'react-router-dom';

const TABS = ['validators', 'routes', 'playground', 'audit'] as const;

/** What the page shows. It is kept in the address, so that it can be linked to and the back button works. */
export interface Place {
  tab: (typeof TABS)[number];
  validator?: string;
}

export const tabOf = (name: string | null): Place['tab'] => TABS.find((tab) => tab === name) ?? 'validators';

export const addressOf = ({ tab, validator }: Place): string =>
  `?${new URLSearchParams(validator === undefined ? { tab } : { tab, validator })}`;

export function usePlace(): [Place, (change: Partial<Place>) => void] {
  const [search, setSearch] = useSearchParams();
  const place = { tab: tabOf(search.get('tab')), validator: search.get('validator') ?? undefined };
  function go(change: Partial<Place>): void {
    const address = addressOf({ ...place, ...change });
    // A click on a tab reports it twice, on the press and on the focus, before the page has rendered again.
    if (address !== window.location.search) setSearch(address);
  }
  return [place, go];
}
