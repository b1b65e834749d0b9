/** Keeps the code of a view out of the first load. The embed script has all of it. */
import type { ComponentType } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ViewProps } from "./contract";

export function lazy(load: () => Promise<{ default: ComponentType<ViewProps> }>): ComponentType<ViewProps> {
  let Loaded: ComponentType<ViewProps> | undefined;
  return function Lazy(props: ViewProps) {
    const [outcome, setOutcome] = useState<"loaded" | "failed">();
    useEffect(() => {
      if (Loaded) return setOutcome("loaded");
      load().then(
        (module) => {
          Loaded = module.default;
          setOutcome("loaded");
        },
        () => setOutcome("failed"),
      );
    }, []);
    if (Loaded) return <Loaded {...props} />;
    if (outcome !== "failed") return <div aria-busy="true" />;
    // A browser remembers a failed import, so only a reload tries it again.
    return (
      <p class="warning view-failed" role="alert">
        This view could not be loaded. Check the connection, and reload the page.
      </p>
    );
  };
}
