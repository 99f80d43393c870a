import type { Change } from "./bridge.generated.js";
import type { MemberContext } from "./members.js";
import type { ObservableList, Signal, SignalFactory } from "./types.js";

/** Each item has a signal of its own, so that changing one disturbs neither the list nor the others. */
export class ListMember implements ObservableList<unknown> {
  readonly #signal: SignalFactory;
  readonly #entries: Signal<Signal<unknown>[]>;

  constructor({ signal }: MemberContext) {
    this.#signal = signal;
    this.#entries = signal<Signal<unknown>[]>([]);
  }

  get entries(): readonly Signal<unknown>[] {
    return this.#entries.value;
  }

  get length(): number {
    return this.entries.length;
  }

  at(index: number): unknown {
    return this.entries.at(index)?.value;
  }

  *[Symbol.iterator](): Iterator<unknown> {
    for (const entry of this.entries) yield entry.value;
  }

  descriptor(): PropertyDescriptor {
    return { value: this };
  }

  receive({ edits, items }: Extract<Change, { kind: "list" }>, isSnapshot: boolean): void {
    let entries = isSnapshot ? [] : edits.length > 0 ? [...this.entries] : this.#entries.value;
    for (const edit of edits) {
      if (edit.kind === "remove") entries.splice(edit.at, edit.count);
      else if (edit.kind === "move") entries.splice(edit.to, 0, ...entries.splice(edit.from, 1));
      else {
        // Not `splice`, which takes only as many items as a call takes arguments.
        const added = Array.from({ length: edit.count }, () => this.#signal<unknown>(undefined));
        entries = entries.slice(0, edit.at).concat(added, entries.slice(edit.at));
      }
    }
    for (const [index, item] of items) {
      const entry = entries[index];
      if (!entry) throw new Error(`The list has no item ${index}`);
      entry.value = item;
    }
    this.#entries.value = entries;
  }
}
