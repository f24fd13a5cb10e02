import type { Readable } from "node:stream";
import { AbstractMessageReader, type DataCallback, Disposable, type Message } from "vscode-languageserver/node";

/** A header is a line or two; of anything longer, only the end can be one. */
const MAX_HEADER_BYTES = 1024;

/**
 * Reads the messages of the base protocol. The library's reader loses every message after one bad header; this one
 * goes on at the next `Content-Length`.
 */
export class ForgivingReader extends AbstractMessageReader {
  private chunks: Buffer[] = [];
  private size = 0;
  private bodyLength: number | undefined;

  constructor(private readonly input: Readable) {
    super();
  }

  listen(deliver: DataCallback): Disposable {
    const onData = (chunk: Buffer) => {
      this.chunks.push(chunk);
      this.size += chunk.length;
      for (let body = this.nextBody(); body; body = this.nextBody()) {
        try {
          deliver(JSON.parse(body.toString("utf8")) as Message);
        } catch (error) {
          this.fireError(error);
        }
      }
    };
    this.input.on("data", onData);
    this.input.on("error", () => this.fireClose()).on("end", () => this.fireClose());
    return Disposable.create(() => this.input.off("data", onData));
  }

  private nextBody(): Buffer | undefined {
    while (this.bodyLength === undefined) {
      const end = this.joined().indexOf("\r\n\r\n");
      if (end < 0) {
        this.take(Math.max(this.size - MAX_HEADER_BYTES, 0));
        return undefined;
      }
      const header = this.take(end + 4).toString("latin1");
      const length = [...header.matchAll(/content-length:[ \t]*(\d{1,9})[ \t]*\r/gi)].at(-1)?.[1];
      if (length !== undefined) this.bodyLength = Number(length);
    }
    if (this.size < this.bodyLength) return undefined;
    const body = this.take(this.bodyLength);
    this.bodyLength = undefined;
    return body;
  }

  private joined(): Buffer {
    if (this.chunks.length !== 1) this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0]!;
  }

  private take(count: number): Buffer {
    const all = this.joined();
    this.chunks = [all.subarray(count)];
    this.size -= count;
    return all.subarray(0, count);
  }
}
