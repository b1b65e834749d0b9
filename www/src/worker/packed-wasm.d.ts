/** The wasm, deflated and in base64. vite.config.ts makes this module. */
declare module "virtual:packed-wasm" {
  const packed: string;
  export default packed;
}
