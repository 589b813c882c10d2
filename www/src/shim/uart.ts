/** The part of Web Serial's `SerialPort` that a sender uses. A real port fits it too. */
export interface SerialPortLike extends EventTarget {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  open(options: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
}

/**
 * The board's UART, as a pair of byte streams.
 *
 * Bytes go onto the simulated wire at the present tick, and take their ten bits of time there. The wire's speed
 * belongs to the scenario, so `open` ignores `baudRate`, as a board with USB serial does.
 */
export class Uart extends EventTarget implements SerialPortLike {
  readable: ReadableStream<Uint8Array> | null = null;
  writable: WritableStream<Uint8Array> | null = null;
  #toHost?: ReadableStreamDefaultController<Uint8Array>;
  #fromHost?: WritableStreamDefaultController;

  /** `write` puts bytes on the wire at once, whether or not the streams are open. */
  constructor(readonly write: (bytes: Uint8Array) => void) {
    super();
  }

  async open(_options?: { baudRate: number }): Promise<void> {
    if (this.writable) throw new DOMException("The port is already open.", "InvalidStateError");
    this.#listen();
    this.writable = new WritableStream({
      start: (controller) => {
        this.#fromHost = controller;
      },
      write: (bytes) => this.write(bytes),
    });
  }

  async close(): Promise<void> {
    if (this.readable?.locked || this.writable?.locked) throw new TypeError("Release the port's streams first.");
    this.#toHost?.close();
    this.#forget();
  }

  /** Fails both streams and fires `disconnect`, as pulling a real board's cable does. */
  unplug(): void {
    const lost = new DOMException("The device has been lost.", "NetworkError");
    this.#toHost?.error(lost);
    this.#fromHost?.error(lost);
    this.#forget();
    this.dispatchEvent(new Event("disconnect"));
  }

  /** Hands the controller's output to the reader. Like a real port, a closed one drops it. */
  deliver(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#toHost?.enqueue(bytes);
  }

  #listen(): void {
    this.readable = new ReadableStream({
      start: (controller) => {
        this.#toHost = controller;
      },
      // Web Serial offers a new stream after a reader cancels.
      cancel: () => this.#listen(),
    });
  }

  #forget(): void {
    this.readable = this.writable = null;
    this.#toHost = this.#fromHost = undefined;
  }
}
