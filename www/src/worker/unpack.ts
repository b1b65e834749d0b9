import { XzReadableStream } from "xz-decompress";

const PIECE = 1 << 16;

/** Compiles the compact module from its xz file. Each piece is read in a task of its own, so the page never stalls. */
export async function compilePacked(packed: Blob): Promise<WebAssembly.Module> {
  let read = 0;
  const pieces = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        if (read >= packed.size) controller.close();
        else controller.enqueue(new Uint8Array(await packed.slice(read, (read += PIECE)).arrayBuffer()));
      },
    },
    { highWaterMark: 0 },
  );
  return WebAssembly.compile(await new Response(new XzReadableStream(pieces)).arrayBuffer());
}
