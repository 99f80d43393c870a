import type { Change } from "../bridge.generated.js";
import type { Signal, VirtualList } from "../types.js";
import type { Member, MemberContext } from "./member.js";

type WindowChange = Extract<Change, { kind: "window" }>;

/** A virtual list. The view has its count, and the items in the window that it has asked for. */
export class VirtualListMember implements Member, VirtualList<unknown> {
  readonly #send: MemberContext["send"];
  readonly #count: Signal<number>;
  /** The items in the window, by their index in the whole list. */
  readonly #items: Signal<ReadonlyMap<number, unknown>>;
  #requestedWindow = { start: 0, end: 0 };

  constructor({ createSignal, send }: MemberContext) {
    this.#send = send;
    this.#count = createSignal(0);
    this.#items = createSignal<ReadonlyMap<number, unknown>>(new Map());
  }

  get count(): number {
    return this.#count.value;
  }

  at(index: number): unknown {
    return this.#items.value.get(index);
  }

  show(start: number, end: number): void {
    const previous = this.#requestedWindow;
    const next = { start: Math.max(0, Math.floor(start)), end: Math.max(0, Math.ceil(end)) };
    if (next.start === previous.start && next.end === previous.end) return;
    this.#requestedWindow = next;
    this.#sendRequestedWindow();
  }

  descriptor(): PropertyDescriptor {
    return { value: this };
  }

  receive({ count, start, end, items }: WindowChange): void {
    const keptItems = [...this.#items.value].filter(([index]) => index >= start && index < end);
    this.#count.value = count;
    this.#items.value = new Map([...keptItems, ...items]);
  }

  /** A snapshot comes from a new connection, which has to be asked for the window again. */
  receiveSnapshot(change: WindowChange): void {
    this.receive(change);
    if (this.#requestedWindow.end > 0) this.#sendRequestedWindow();
  }

  #sendRequestedWindow(): void {
    const { start, end } = this.#requestedWindow;
    this.#send({ kind: "show", with: [start, end] });
  }
}
