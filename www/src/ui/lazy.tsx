import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { messageOf } from "./format";

/** A component whose code is fetched when it is first shown, which keeps it out of the first load. */
export function lazy<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  const loaded = signal<ComponentType<Props>>();
  let isAskedFor = false;
  const failure = (cause: unknown) => () => (
    <p class="notice bad" role="alert">
      This part of the page could not be loaded; reload to try again. {messageOf(cause)}
    </p>
  );
  return (props) => {
    if (!isAskedFor)
      load()
        .catch(failure)
        .then((component) => (loaded.value = component));
    isAskedFor = true;
    const Component = loaded.value;
    return Component ? <Component {...props} /> : null;
  };
}
