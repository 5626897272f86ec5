/** Whenever its errors change, the form moves the focus to the first of them, after a render and a timer. */

export const nextFrame = (): Promise<unknown> => new Promise((resolve) => requestAnimationFrame(resolve));

export async function formHasSettled(): Promise<void> {
  await nextFrame();
  await new Promise((resolve) => setTimeout(resolve, 100));
  await nextFrame();
}

const unfocusable = new Set<HTMLElement>();
let changes = 0;

/** For a change to the errors while the editor types. Taking the focus back afterwards would scroll and close menus. */
export async function keepingFocus(change: () => void): Promise<void> {
  for (const control of Array.from(document.querySelectorAll<HTMLElement>('form [aria-describedby]'))) {
    control.focus = () => undefined;
    unfocusable.add(control);
  }
  const own = ++changes;
  change();
  await formHasSettled();
  if (own !== changes) return;
  unfocusable.forEach((control) => Reflect.deleteProperty(control, 'focus'));
  unfocusable.clear();
}

/** On a narrow screen the panel is in a drawer, which closes at a click on its backdrop. */
function closeDrawer(): void {
  const top = document.elementFromPoint(window.innerWidth - 1, 1);
  const isBackdrop = top && getComputedStyle(top).position === 'fixed' && top.clientHeight >= window.innerHeight;
  if (isBackdrop && top instanceof HTMLElement) top.click();
}

export function reveal(control: HTMLElement | undefined): void {
  if (!control) return;
  closeDrawer();
  HTMLElement.prototype.focus.call(control, { preventScroll: true });
  control.scrollIntoView({ block: 'center' });
}
