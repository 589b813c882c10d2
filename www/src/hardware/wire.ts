/** An open serial port, as bytes in and bytes out. */

import type { SerialPortLike } from "../shim/uart";

export interface WireEvents {
  bytes(bytes: Uint8Array): void;
  /** The port reported a framing error or an overrun, and goes on. */
  garbled(): void;
  lost(): void;
}

export class Wire {
  #writer: WritableStreamDefaultWriter<Uint8Array>;
  #reader?: ReadableStreamDefaultReader<Uint8Array>;
  #reading: Promise<void>;
  #closing = false;

  constructor(
    private readonly port: SerialPortLike,
    private readonly events: WireEvents,
  ) {
    if (!port.writable) throw new Error("the port closed as soon as it was opened.");
    this.#writer = port.writable.getWriter();
    this.#reading = this.#read();
  }

  write(bytes: Uint8Array): void {
    if (bytes.length > 0 && !this.#closing) this.#writer.write(bytes).catch(() => this.#lose());
  }

  async close(): Promise<void> {
    this.#closing = true;
    // Each of these fails if the cable is already out, and the next is still worth trying.
    const ignore = () => {};
    await this.#reader?.cancel().catch(ignore);
    await this.#reading;
    await this.#writer.close().catch(ignore);
    this.#writer.releaseLock();
    await this.port.close().catch(ignore);
  }

  /** Web Serial offers a new stream after an error that the port survives, and none after one that it does not. */
  async #read(): Promise<void> {
    while (this.port.readable && !this.#closing) {
      const reader = this.port.readable.getReader();
      this.#reader = reader;
      const next = () => reader.read().catch(() => undefined);
      let chunk = await next();
      for (; chunk?.value; chunk = await next()) this.events.bytes(chunk.value);
      reader.releaseLock();
      if (chunk?.done) break;
      if (this.port.readable && !this.#closing) this.events.garbled();
    }
    this.#lose();
  }

  #lose(): void {
    if (this.#closing) return;
    this.#closing = true;
    queueMicrotask(() => this.events.lost());
  }
}
