/** The xz file of the compact module, in base64. vite.config.ts makes this module. */
declare module "virtual:packed-wasm" {
  const packed: string;
  export default packed;
}
