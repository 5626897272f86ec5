/** A press of Save or Publish. The form does not tell which of them it was submitted by. */
export interface Attempt {
  intent: 'save' | 'publish';
  /** It has reached the server, or is over for another reason. */
  isSent: boolean;
}

let last: Attempt | undefined;

export const attempts = {
  last: (): Attempt | undefined => last,
  begin(intent: Attempt['intent']): void {
    last = { intent, isSent: false };
  },
  end(): void {
    if (last) last.isSent = true;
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
