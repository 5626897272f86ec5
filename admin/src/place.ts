import { useSearchParams } from 'react-router-dom';

const TABS = ['validators', 'routes', 'playground', 'audit'] as const;

/** What the page shows. It is kept in the address, so that it can be linked to and the back button works. */
export interface Place {
  tab: (typeof TABS)[number];
  validator?: string;
  /** The route or the content type that the playground tries it on. */
  target?: string;
}

export const tabOf = (name: string | null): Place['tab'] => TABS.find((tab) => tab === name) ?? 'validators';

/** Without the keys that have no value. */
export const queryOf = (values: object): string =>
  String(new URLSearchParams(Object.entries(values).filter(([, value]) => value !== undefined)));

export const addressOf = ({ tab, validator, target }: Place): string => `?${queryOf({ tab, validator, target })}`;

export function usePlace(): [Place, (change: Partial<Place>) => void] {
  const [search, setSearch] = useSearchParams();
  const [validator, target] = ['validator', 'target'].map((key) => search.get(key) ?? undefined);
  const place = { tab: tabOf(search.get('tab')), validator, target };
  function go(change: Partial<Place>): void {
    const address = addressOf({ ...place, ...change });
    // A click on a tab reports it twice, on the press and on the focus, before the page has rendered again.
    if (address !== window.location.search) setSearch(address);
  }
  return [place, go];
}
