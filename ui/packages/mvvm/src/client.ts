import type { Action, Call, Outcome, Patch } from "./bridge.generated.js";
import { Replica } from "./replica.js";
import type { SignalFactory, Transport, ViewModel } from "./types.js";

/** A patch can overtake another, but not by this long: the missing one is lost. */
const GAP_TIMEOUT_MS = 1000;
const DISCONNECTED: Outcome<never> = { status: "refused", value: { code: "disconnected" } };

export interface ConnectOptions {
  transport: Transport;
  /** The UI framework's adapter. Without one, use `onPatch` to learn of changes. */
  signals?: SignalFactory;
  onPatch?: () => void;
  /** Gets faults of the link, and calls that Rust refused as malformed. Logs by default. */
  onError?: (error: unknown) => void;
}

/** Connects to Rust, and gives the proxy of the root view-model. */
export async function connect<Root extends ViewModel>(options: ConnectOptions): Promise<Root> {
  return (await new Client(options).connect()) as Root;
}

/** One connection to Rust. A new one starts from a snapshot. */
interface Link {
  /** Undefined until the snapshot has arrived. */
  id?: number;
  applied: number;
  early: Map<number, Patch>;
  gapTimer?: ReturnType<typeof setTimeout>;
}

/** Keeps patches and calls in order. */
class Client {
  readonly #options: ConnectOptions;
  readonly #replica: Replica;
  readonly #waiting = new Map<number, (outcome: Outcome<unknown>) => void>();
  #link: Link = { applied: -1, early: new Map() };
  #unsent: Call[] = [];
  #lastCall = 0;
  #owesAcknowledgement = false;
  #isSending = false;

  constructor(options: ConnectOptions) {
    this.#options = options;
    this.#replica = new Replica(options.signals ?? ((value) => ({ value })), (...call) => {
      this.#call(...call);
    });
  }

  async connect(): Promise<ViewModel> {
    clearTimeout(this.#link.gapTimer);
    const link: Link = (this.#link = { applied: -1, early: new Map() });
    const { connection, root, patch } = await this.#options.transport.connect((pushed) => {
      this.#owesAcknowledgement = true;
      this.#receive(link, pushed);
    });
    link.id = connection;
    this.#receive(link, patch);
    return this.#replica.proxy(root);
  }

  #call(
    vm: number,
    name: string,
    action: Action,
    onOutcome: (outcome: Outcome<unknown>) => void,
  ): void {
    const id = ++this.#lastCall;
    this.#waiting.set(id, (outcome) => {
      if (
        outcome.status === "refused" &&
        ["unknownMember", "readOnly", "wrongType"].includes(outcome.value.code)
      ) {
        this.#report(new Error(`The call to ${name} was refused`, { cause: outcome.value }));
      }
      onOutcome(outcome);
    });
    // Calls of one event go as one batch.
    if (this.#unsent.push({ id, vm, name, action }) === 1) queueMicrotask(() => void this.#send());
  }

  /** Only one batch is under way at a time, which is what keeps calls in order. */
  async #send(): Promise<void> {
    const link = this.#link;
    const mayAcknowledge = this.#owesAcknowledgement && link.early.size === 0;
    if (this.#isSending || link.id === undefined || (this.#unsent.length === 0 && !mayAcknowledge))
      return;
    const calls = this.#unsent;
    this.#unsent = [];
    this.#owesAcknowledgement &&= !mayAcknowledge;
    this.#isSending = true;
    try {
      const patch = await this.#options.transport.send({
        connection: link.id,
        applied: link.applied,
        calls,
      });
      if (patch) this.#receive(link, patch);
    } catch (error) {
      this.#resync(link, error);
    }
    this.#isSending = false;
    await this.#send();
  }

  /** Never throws: an exception would stall the channel that calls it. */
  #receive(link: Link, arrived: Patch): void {
    if (link !== this.#link) return;
    link.early.set(arrived.number, arrived);
    try {
      for (let patch; (patch = link.early.get(link.applied + 1));) {
        link.early.delete(++link.applied);
        this.#apply(patch);
      }
    } catch (error) {
      if (link.applied === 0) throw error;
      this.#resync(link, error);
      return;
    }
    if (link.early.size === 0) {
      clearTimeout(link.gapTimer);
      delete link.gapTimer;
    } else if (link.id !== undefined) {
      link.gapTimer ??= setTimeout(() => {
        this.#resync(link, new Error(`Patch ${String(link.applied + 1)} never arrived`));
      }, GAP_TIMEOUT_MS);
    }
    void this.#send();
  }

  #apply({ number, changes, replies }: Patch): void {
    this.#replica.apply(changes, number === 0);
    for (const { call, outcome } of replies) this.#settle(call, outcome);
    this.#options.onPatch?.();
  }

  #settle(call: number, outcome: Outcome<unknown>): void {
    this.#waiting.get(call)?.(outcome);
    this.#waiting.delete(call);
  }

  /** Starts over from a snapshot. Proxies stay, and so do calls that have not been sent. */
  #resync(link: Link, cause: unknown): void {
    if (link !== this.#link) return;
    this.#report(cause);
    const firstUnsent = this.#unsent[0]?.id ?? Infinity;
    for (const call of this.#waiting.keys())
      if (call < firstUnsent) this.#settle(call, DISCONNECTED);
    this.connect().catch((error: unknown) => {
      this.#report(error);
    });
  }

  #report(error: unknown): void {
    (this.#options.onError ?? console.error)(error);
  }
}
