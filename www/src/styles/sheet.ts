const shared = import.meta.glob<string>("./*.css", { query: "?inline", import: "default", eager: true });
const others = import.meta.glob<string>(["../**/*.css", "!./*.css", "!../page/*.css"], {
  query: "?inline",
  import: "default",
  eager: true,
});

let sheet: CSSStyleSheet | undefined;

/** Styles a document or a shadow root. A constructed sheet needs no `style-src` from the host. */
export function adoptStyles(root: DocumentOrShadowRoot): void {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync([...Object.values(shared), ...Object.values(others)].join("\n"));
  }
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
