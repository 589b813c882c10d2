import "./app.css";
import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { IconButton } from "../ui/icon";
import { isDark, toggleTheme } from "../ui/theme";
import { isEmbedded, loadPage, type PageComponent, route, SECTIONS } from "./router";

/** Controls that the open section puts in the header. */
export const headerTools = signal<ComponentChildren>(null);

function Header({ folder }: { folder: string }) {
  return (
    <header class="site-header">
      <a class="brand" href="#/">
        <img src="./icon.svg" alt="" width="22" height="22" />
        <span>Detent</span>
      </a>
      <nav aria-label="Sections">
        {SECTIONS.map((section) => (
          <a key={section.folder} href={section.address} aria-current={section.folder === folder ? "page" : undefined}>
            {section.title}
          </a>
        ))}
      </nav>
      <div class="header-tools">{headerTools.value}</div>
      <IconButton
        icon={isDark.value ? "sun" : "moon"}
        label={`Switch to the ${isDark.value ? "light" : "dark"} theme`}
        onClick={toggleTheme}
      />
    </header>
  );
}

function Missing() {
  return (
    <div class="prose">
      <h1>There is no such page</h1>
      <a href="#/">Go to the workbench</a>
    </div>
  );
}

function failedToLoad(cause: unknown): PageComponent {
  return () => (
    <div class="prose" role="alert">
      <h1>This page could not be loaded</h1>
      <p>The connection may have dropped, or the site may have been updated. ({String(cause)})</p>
      <button type="button" onClick={() => location.reload()}>
        Reload
      </button>
    </div>
  );
}

export function App() {
  const { folder, path } = route.value;
  const [loaded, setLoaded] = useState<{ folder: string; Page: PageComponent }>();
  useEffect(() => {
    const title = SECTIONS.find((section) => section.folder === folder)?.title;
    document.title = title ? `${title} · Detent` : "Detent";
    loadPage(folder)
      .catch(failedToLoad)
      .then((Page = Missing) => route.value.folder === folder && setLoaded({ folder, Page }));
  }, [folder]);
  return (
    <>
      {!isEmbedded && <Header folder={folder} />}
      <main>{loaded?.folder === folder && <loaded.Page path={path} />}</main>
    </>
  );
}
