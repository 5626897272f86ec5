import { useEffect, useState } from 'react';
import { keyOf, type Item } from './results.js';
import { messageOf, recheck } from './run.js';
import { current, update } from './store.js';

interface Recheck {
  check(): void;
  /** The entry is being opened, so it is checked when the list is next on screen. */
  noteOpened(): void;
  isChecking: boolean;
  failure?: string;
}

/** `onReturn` is called when the administrator comes back from the entry. */
export function useRecheck(item: Item, onReturn: () => void): Recheck {
  const [state, setState] = useState<Pick<Recheck, 'isChecking' | 'failure'>>({ isChecking: false });
  const key = keyOf(item);

  function check(): void {
    if (state.isChecking) return;
    setState({ isChecking: true });
    recheck(item).then(
      () => setState({ isChecking: false }),
      (error: unknown) => setState({ isChecking: false, failure: messageOf(error) }),
    );
  }

  useEffect(() => {
    function checkIfOpened(): void {
      const { opened } = current();
      if (document.hidden || !opened.includes(key)) return;
      update({ opened: opened.filter((one) => one !== key) });
      onReturn();
      check();
    }
    checkIfOpened();
    // It may have been opened in another tab of the browser.
    document.addEventListener('visibilitychange', checkIfOpened);
    return () => document.removeEventListener('visibilitychange', checkIfOpened);
  }, [key]);

  return { ...state, check, noteOpened: () => update({ opened: [...current().opened, key] }) };
}
