/** embed.html: the playground for an iframe. */
import { render } from "preact";
import { Embedded } from "../element/embedded";
import { DEFAULT_EXAMPLE, exampleNamed, followLink } from "../gallery/examples";
import { adoptStyles } from "../styles/sheet";
import { pool } from "../worker/fetched";

const parameters = new URLSearchParams(location.search);
const main = document.querySelector("main") as HTMLElement;

async function show(): Promise<void> {
  const fragment = location.hash;
  const content = await followLink(fragment).then(
    (link) => (
      <Embedded
        key={fragment}
        pool={pool}
        scene={(link ?? exampleNamed(DEFAULT_EXAMPLE)).scene}
        settings={(name) => parameters.get(name)}
        home={new URL("index.html", location.href).href}
      />
    ),
    (error: Error) => (
      <p class="warning" role="alert">
        {error.message}
      </p>
    ),
  );
  setTimeout(() => fragment === location.hash && render(content, main));
}

pool.warmUp();
adoptStyles(document);
document.documentElement.dataset.theme = parameters.get("theme") ?? "auto";
addEventListener("hashchange", show);
void show();

new ResizeObserver(() => {
  const height = Math.ceil(main.getBoundingClientRect().height);
  if (parent === window || height === 0) return;
  parent.postMessage({ type: "twinstack:height", height }, "*");
  // What Canvas and other course platforms listen for.
  parent.postMessage({ subject: "lti.frameResize", height }, "*");
}).observe(main);
