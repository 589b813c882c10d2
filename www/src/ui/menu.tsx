import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";

const MARGIN_PX = 6;

/** A button that opens a list of buttons or links. Choosing one closes it. */
export function Menu({ label, children }: { label: string; children: ComponentChildren }) {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const place = (menu: HTMLElement) => {
    const { left = 0, top = 0, bottom = 0 } = button.current?.getBoundingClientRect() ?? {};
    const opensUp = top > innerHeight / 2;
    menu.style.left = `max(${MARGIN_PX}px, min(${left}px, 100vw - var(--menu-width) - ${MARGIN_PX}px))`;
    menu.style.top = opensUp ? "auto" : `${bottom + 4}px`;
    menu.style.bottom = opensUp ? `${innerHeight - top + 4}px` : "auto";
    menu.style.maxHeight = `${(opensUp ? top : innerHeight - bottom) - 2 * MARGIN_PX}px`;
  };
  return (
    <>
      <button ref={button} type="button" popovertarget={id}>
        {label}
      </button>
      {/* biome-ignore lint/a11y: the clicks are those of the buttons and links inside, which keys make too */}
      <div
        id={id}
        class="menu"
        popover="auto"
        onBeforeToggle={(event) => place(event.currentTarget)}
        onClick={(event) => event.currentTarget.hidePopover()}
      >
        {children}
      </div>
    </>
  );
}
