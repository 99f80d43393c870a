// The view's copy of its view-models: a proxy for each, kept up to date by the changes in patches.

import type { Call, Change, Presentation } from "./bridge.generated.js";
import { CommandMember } from "./members/command.js";
import type { Member, MemberContext, OnOutcome } from "./members/member.js";
import { ObservableListMember } from "./members/observable-list.js";
import { ValueMember } from "./members/value.js";
import { VirtualListMember } from "./members/virtual-list.js";
import type { SignalFactory, ViewModel } from "./types.js";

export type SendCall = (call: Omit<Call, "id">, onOutcome?: OnOutcome) => void;

type CreateChange = Extract<Change, { kind: "create" }>;

/** Where a change comes from. A snapshot has the whole state, and a patch only what has changed. */
type ChangeSource = "snapshot" | "patch";

/** A proxy is an instance of a class, because frameworks wrap plain objects in proxies of their own. */
class ViewModelProxy implements ViewModel {
  constructor(readonly $type: string) {}
}

interface ViewModelEntry {
  proxy: ViewModelProxy;
  /** The change that created the proxy. It says which members are writable or have a label. */
  creation: CreateChange;
  members: Map<string, Member>;
}

/** The proxies of all view-models that the view can reach. */
export class Replica {
  readonly #entries = new Map<number, ViewModelEntry>();
  readonly #createSignal: SignalFactory;
  readonly #sendCall: SendCall;

  constructor(createSignal: SignalFactory, sendCall: SendCall) {
    this.#createSignal = createSignal;
    this.#sendCall = sendCall;
  }

  proxy(vm: number): ViewModel {
    return this.#entry(vm).proxy;
  }

  applyPatch(changes: Change[]): void {
    for (const change of changes) this.#applyChange(change, "patch");
  }

  /** After a reconnection, the view-models that are still there keep their proxies. */
  applySnapshot(changes: Change[]): void {
    const stillThere = new Set(changes.map((change) => change.vm));
    for (const vm of this.#entries.keys()) {
      if (!stillThere.has(vm)) this.#entries.delete(vm);
    }
    for (const change of changes) this.#applyChange(change, "snapshot");
  }

  #applyChange(change: Change, source: ChangeSource): void {
    switch (change.kind) {
      case "create":
        this.#createProxy(change);
        break;
      case "remove":
        // The proxy keeps its last values, for components that are still being taken down.
        this.#entries.delete(change.vm);
        break;
      case "value": {
        const member = this.#member(change, ValueMember);
        member.receive(change.nested ? this.#resolveReferences(change.value) : change.value);
        break;
      }
      case "command":
        this.#member(change, CommandMember).receive(change.state);
        break;
      case "list": {
        const list = this.#member(change, ObservableListMember);
        if (source === "snapshot") list.receiveSnapshot(this.#resolveItems(change));
        else list.receive(this.#resolveItems(change));
        break;
      }
      case "window": {
        const list = this.#member(change, VirtualListMember);
        if (source === "snapshot") list.receiveSnapshot(this.#resolveItems(change));
        else list.receive(this.#resolveItems(change));
        break;
      }
    }
  }

  #createProxy(creation: CreateChange): void {
    if (this.#entries.has(creation.vm)) return;
    const proxy = new ViewModelProxy(creation.class);
    this.#entries.set(creation.vm, { proxy, creation, members: new Map() });
  }

  /** The member that a change is for. Its first change creates it, and defines it on the proxy. */
  #member<Kind extends Member>(
    { vm, name }: { vm: number; name: string },
    MemberClass: new (context: MemberContext) => Kind,
  ): Kind {
    const { proxy, creation, members } = this.#entry(vm);
    const existing = members.get(name);
    if (existing instanceof MemberClass) return existing;

    const member = new MemberClass({
      createSignal: this.#createSignal,
      isWritable: creation.writable.includes(name),
      presentation: findPresentation(creation, name),
      send: (action, onOutcome) => this.#sendCall({ vm, name, action }, onOutcome),
    });
    members.set(name, member);
    Object.defineProperty(proxy, name, { enumerable: true, ...member.descriptor() });
    return member;
  }

  /** A list's change, with the references in its items resolved. */
  #resolveItems<ListChange extends { nested: boolean; items: unknown }>(
    change: ListChange,
  ): ListChange {
    if (!change.nested) return change;
    return { ...change, items: this.#resolveReferences(change.items) };
  }

  /** A copy of `value` in which each reference `{ $vm: id }` is replaced by its proxy. */
  #resolveReferences(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.#resolveReferences(item));
    if ("$vm" in value && typeof value.$vm === "number") return this.proxy(value.$vm);
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, this.#resolveReferences(item)]),
    );
  }

  #entry(vm: number): ViewModelEntry {
    const entry = this.#entries.get(vm);
    if (!entry) throw new Error(`View-model ${vm} was never introduced`);
    return entry;
  }
}

function findPresentation(creation: CreateChange, name: string): Presentation | undefined {
  for (const [command, presentation] of creation.labelled) {
    if (command === name) return presentation;
  }
  return undefined;
}
