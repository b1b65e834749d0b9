import { render, type ComponentChild } from "preact";
import { adoptStyles } from "../styles/sheet";
import { pool } from "../worker/inlined";
import { Embedded, settingNames } from "./embedded";
import { inlineRules, rulesOf } from "./rules";

/** Slides and books turn their pages on these. */
const KEPT_EVENTS = ["keydown", "keypress", "keyup", "pointerdown", "touchstart"];

const script = document.currentScript;
const scriptAddress = script instanceof HTMLScriptElement ? script.src : "";

let lastStart = Promise.resolve();
/** One start to a task, so that many embeds in sight do not stall their host together. */
const ownTask = () => (lastStart = lastStart.then(() => new Promise((resolve) => setTimeout(resolve))));

export class TwinstackPlayground extends HTMLElement {
  static observedAttributes = ["src", "example", "playground", ...settingNames];

  readonly #frame = document.createElement("div");
  readonly #text = new MutationObserver(() => void this.#update());
  readonly #sight = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && this.#start());
  #started = false;
  #updates = 0;

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    adoptStyles(root);
    const boundary = root.appendChild(document.createElement("div"));
    boundary.className = "boundary";
    boundary.append(this.#frame);
    this.#frame.className = "twinstack";
    for (const type of KEPT_EVENTS) root.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  }

  connectedCallback(): void {
    // The parser connects an element before it has read the text inside.
    this.#text.observe(this, { childList: true, characterData: true, subtree: true });
    if (this.#started) return;
    this.#sight.observe(this);
    void this.#update();
  }

  disconnectedCallback(): void {
    // An element that is only moved keeps the reader's edits.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#text.disconnect();
      this.#sight.disconnect();
      this.#started = false;
      this.#updates += 1;
      this.#show(null);
    });
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (name === "theme") this.#frame.dataset.theme = after ?? "auto";
    else if (before !== after && this.#started) void this.#update();
  }

  #start(): void {
    this.#sight.disconnect();
    this.#started = true;
    void this.#update();
  }

  async #update(): Promise<void> {
    const update = ++this.#updates;
    if (!this.#started) return this.#showText();
    pool.warmUp();
    try {
      const scene = await rulesOf(this, pool);
      await ownTask();
      if (update !== this.#updates) return;
      this.#show(<Embedded key={update} pool={pool} scene={scene} settings={(name) => this.getAttribute(name)} home={this.#home()} />);
    } catch (error) {
      if (update === this.#updates) this.#showText((error as Error).message);
    }
  }

  /** The script is published beside the playground's own page. */
  #home(): string | undefined {
    const given = this.getAttribute("playground");
    const [address, base] = given === null ? ["index.html", scriptAddress] : [given, document.baseURI];
    if (given === "" || !URL.canParse(address, base)) return undefined;
    const { protocol, href } = new URL(address, base);
    return /^(https?|file):$/.test(protocol) ? href.replace(/#.*/, "") : undefined;
  }

  #showText(problem?: string): void {
    this.#show(
      <div class="embedded">
        {problem && (
          <p class="warning" role="alert">
            {problem}
          </p>
        )}
        <pre>{inlineRules(this).slice(0, 5000)}</pre>
      </div>,
    );
  }

  #show(content: ComponentChild): void {
    render(content, this.#frame);
  }
}
