import type { Signal } from "../types.js";
import type { Member, MemberContext } from "./member.js";

/**
 * A property that Rust sends as one value.
 *
 * A write shows at once, and stays until Rust has answered every write. Rust's echo of an earlier
 * keystroke is therefore never shown, and never replaces the text that the user has typed since.
 */
export class ValueMember implements Member {
  readonly #context: MemberContext;
  readonly #shown: Signal<unknown>;
  #valueInRust: unknown;
  #unansweredWrites = 0;

  constructor(context: MemberContext) {
    this.#context = context;
    this.#shown = context.createSignal<unknown>(undefined);
  }

  descriptor(): PropertyDescriptor {
    const get = (): unknown => this.#shown.value;
    if (!this.#context.isWritable) return { get };
    return { get, set: (value: unknown) => this.#write(value) };
  }

  receive(value: unknown): void {
    this.#valueInRust = value;
    this.#showRustValueUnlessWriting();
  }

  #write(value: unknown): void {
    this.#shown.value = value;
    this.#unansweredWrites += 1;
    // Some inputs give undefined when they are empty, but JSON has only null.
    this.#context.send({ kind: "set", with: value ?? null }, () => {
      this.#unansweredWrites -= 1;
      this.#showRustValueUnlessWriting();
    });
  }

  #showRustValueUnlessWriting(): void {
    if (this.#unansweredWrites === 0) this.#shown.value = this.#valueInRust;
  }
}
