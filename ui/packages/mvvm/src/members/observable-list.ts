import type { Change, ListEdit } from "../bridge.generated.js";
import type { ObservableList, Signal, SignalFactory } from "../types.js";
import type { Member, MemberContext } from "./member.js";

type ListChange = Extract<Change, { kind: "list" }>;
type Entry = Signal<unknown>;

/**
 * An observable list. Each item has a signal of its own, so that a change to one item disturbs
 * neither the list nor the other items.
 */
export class ObservableListMember implements Member, ObservableList<unknown> {
  readonly #createSignal: SignalFactory;
  readonly #entries: Signal<Entry[]>;

  constructor({ createSignal }: MemberContext) {
    this.#createSignal = createSignal;
    this.#entries = createSignal<Entry[]>([]);
  }

  get entries(): readonly Entry[] {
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

  receive(change: ListChange): void {
    // A signal notices only a new array. So edits need a copy, and without edits the array stays.
    const hasEdits = change.edits.length > 0;
    const entries = hasEdits ? [...this.#entries.value] : this.#entries.value;
    this.#applyChange(entries, change);
  }

  /** A snapshot builds the list up from nothing. */
  receiveSnapshot(change: ListChange): void {
    this.#applyChange([], change);
  }

  #applyChange(entriesBefore: Entry[], { edits, items }: ListChange): void {
    let entries = entriesBefore;
    for (const edit of edits) entries = this.#applyEdit(entries, edit);

    for (const [index, item] of items) {
      const entry = entries[index];
      if (!entry) throw new Error(`The list has no item ${index}`);
      entry.value = item;
    }
    this.#entries.value = entries;
  }

  /** Returns the edited entries. The array that is passed in may be changed. */
  #applyEdit(entries: Entry[], edit: ListEdit): Entry[] {
    switch (edit.kind) {
      case "remove":
        entries.splice(edit.at, edit.count);
        return entries;
      case "move": {
        const moved = entries.splice(edit.from, 1);
        entries.splice(edit.to, 0, ...moved);
        return entries;
      }
      case "insert": {
        const createEntry = (): Entry => this.#createSignal<unknown>(undefined);
        const inserted = Array.from({ length: edit.count }, createEntry);
        // `splice` would take each new entry as an argument, and the number of arguments is limited.
        return entries.slice(0, edit.at).concat(inserted, entries.slice(edit.at));
      }
    }
  }
}
