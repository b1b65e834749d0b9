/** Importing `twinstack/element` defines `<twinstack-playground>`, which is set up through its attributes. */
export {};

declare global {
  interface HTMLElementTagNameMap {
    "twinstack-playground": HTMLElement;
  }
}
