/** zlib streams and URL-safe base64. The stream's checksum is what reveals a damaged link. */

type Bytes = Uint8Array<ArrayBuffer>;

export class TooLarge extends Error {}

export async function deflate(bytes: Bytes): Promise<Bytes> {
  const stream = new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** A browser inflates each piece whole, up to a thousandfold, before the limit can be looked at. */
const PIECE = 4096;

export async function inflate(bytes: Bytes, limit: number): Promise<Bytes> {
  let read = 0;
  let written = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (read < bytes.length) controller.enqueue(bytes.subarray(read, (read += PIECE)));
      else controller.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: Bytes[] = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    written += next.value.length;
    if (written > limit) {
      reader.cancel().catch(() => {});
      throw new TooLarge();
    }
    chunks.push(next.value);
  }
  const whole = new Uint8Array(written);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

export function toBase64(bytes: Bytes): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function fromBase64(text: string): Bytes {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
