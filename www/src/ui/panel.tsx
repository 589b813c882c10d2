import type { ComponentChildren } from "preact";

interface PanelProps {
  title: string;
  /** What stands to the right of the title. */
  tools?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Panel({ title, tools, class: kind = "", children }: PanelProps) {
  return (
    <section class={`panel ${kind}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}
