import type { Action, Change, Outcome } from "./bridge.generated.js";
import { ListMember } from "./list.js";
import { CommandMember, type MemberContext, ValueMember, WindowMember } from "./members.js";
import type { SignalFactory, ViewModel } from "./types.js";

type Send = (
  vm: number,
  name: string,
  action: Action,
  onOutcome: (outcome: Outcome<unknown>) => void,
) => void;
type Member = ValueMember | CommandMember | ListMember | WindowMember;

/** A class, because frameworks wrap plain objects in proxies of their own. */
class ViewModelProxy implements ViewModel {
  constructor(readonly $type: string) {}
}

interface Entry {
  proxy: ViewModelProxy;
  introduction: Extract<Change, { kind: "create" }>;
  members: Map<string, Member>;
}

/** The proxies of all view-models within reach. */
export class Replica {
  readonly #entries = new Map<number, Entry>();
  readonly #signal: SignalFactory;
  readonly #send: Send;

  constructor(signal: SignalFactory, send: Send) {
    this.#signal = signal;
    this.#send = send;
  }

  proxy(vm: number): ViewModel {
    return this.#entry(vm).proxy;
  }

  apply(changes: Change[], isSnapshot: boolean): void {
    if (isSnapshot) {
      const present = new Set(changes.map((change) => change.vm));
      for (const vm of this.#entries.keys()) if (!present.has(vm)) this.#entries.delete(vm);
    }
    for (const change of changes) this.#applyOne(change, isSnapshot);
  }

  #applyOne(change: Change, isSnapshot: boolean): void {
    switch (change.kind) {
      case "create":
        if (!this.#entries.has(change.vm)) {
          this.#entries.set(change.vm, {
            proxy: new ViewModelProxy(change.class),
            introduction: change,
            members: new Map(),
          });
        }
        break;
      case "remove":
        // The proxy keeps its last values for views that are still being taken down.
        this.#entries.delete(change.vm);
        break;
      case "value":
        this.#member(change, ValueMember).receive(
          change.nested ? this.#revive(change.value) : change.value,
        );
        break;
      case "command":
        this.#member(change, CommandMember).receive(change.state);
        break;
      case "list":
        this.#member(change, ListMember).receive(this.#withProxies(change), isSnapshot);
        break;
      case "window":
        this.#member(change, WindowMember).receive(this.#withProxies(change), isSnapshot);
    }
  }

  #member<Kind extends Member>(
    { vm, name }: { vm: number; name: string },
    kind: new (context: MemberContext) => Kind,
  ): Kind {
    const { proxy, introduction, members } = this.#entry(vm);
    const known = members.get(name);
    if (known instanceof kind) return known;
    const member = new kind({
      signal: this.#signal,
      isWritable: introduction.writable.includes(name),
      presentation: introduction.labelled.find(([command]) => command === name)?.[1],
      send: (action, onOutcome = () => undefined) => {
        this.#send(vm, name, action, onOutcome);
      },
    });
    members.set(name, member);
    Object.defineProperty(proxy, name, { enumerable: true, ...member.descriptor() });
    return member;
  }

  #withProxies<Items extends { nested: boolean; items: unknown }>(change: Items): Items {
    return change.nested ? { ...change, items: this.#revive(change.items) } : change;
  }

  /** Puts proxies in place of the references to them. */
  #revive(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.#revive(item));
    if ("$vm" in value && typeof value.$vm === "number") return this.proxy(value.$vm);
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, this.#revive(item)]),
    );
  }

  #entry(vm: number): Entry {
    const entry = this.#entries.get(vm);
    if (!entry) throw new Error(`View-model ${String(vm)} was never introduced`);
    return entry;
  }
}
