/** A press of Save or Publish. The form does not tell which of them it was submitted by. */
export interface Attempt {
  intent: 'save' | 'publish';
}

let current: Attempt | undefined;

export const attempts = {
  /** The last one, unless it has reached the server. */
  unsent: (): Attempt | undefined => current,
  begin(intent: Attempt['intent']): void {
    current = { intent };
  },
  end(): void {
    current = undefined;
  },
};

/** The Content Manager's shortcuts go around its buttons. */
export function watchShortcuts(): void {
  function onKeyDown({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): void {
    if (!ctrlKey && !metaKey) return;
    if (key === 'Enter') attempts.begin(shiftKey ? 'publish' : 'save');
    else if (key === 's') attempts.begin('save');
  }
  window.addEventListener('keydown', onKeyDown, { capture: true });
}
