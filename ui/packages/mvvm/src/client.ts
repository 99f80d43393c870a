// The connection to Rust. It sends calls in order, applies patches in order, and reconnects if
// either fails.

import type { Call, Outcome, Patch } from "./bridge.generated.js";
import type { OnOutcome } from "./members/member.js";
import { Replica } from "./replica.js";
import type { SignalFactory, Transport, ViewModel } from "./types.js";

/** One patch can overtake another. A patch that is still missing after this long counts as lost. */
const MISSING_PATCH_TIMEOUT_MS = 1000;
const SNAPSHOT_PATCH_NUMBER = 0;
const DISCONNECTED: Outcome<never> = { status: "refused", value: { code: "disconnected" } };
/** The refusals that mean a mistake in the view's code, or bindings that are out of date. */
const MALFORMED_CALL_CODES = ["unknownMember", "readOnly", "wrongType"];

export interface ConnectOptions {
  transport: Transport;
  /** The UI framework's adapter. Without an adapter, use `onPatch` to learn of changes. */
  signals?: SignalFactory;
  /** Called after each patch has been applied. */
  onPatch?: () => void;
  /**
   * Called when the connection fails, and when Rust refuses a call as malformed. By default the
   * error is logged.
   */
  onError?: (error: unknown) => void;
}

/** Connects to Rust, and returns the proxy of the root view-model. */
export async function connect<Root extends ViewModel>(options: ConnectOptions): Promise<Root> {
  const root = await new Client(options).connect();
  return root as Root;
}

/** The state of one connection to Rust. Each connection starts from a snapshot. */
interface Connection {
  /** Undefined until the snapshot has arrived. */
  id?: number;
  /** The number of the last patch that was applied, or -1 before the snapshot. */
  lastAppliedPatch: number;
  /** The patches that have arrived but wait for an earlier patch, by their number. */
  waitingPatches: Map<number, Patch>;
  /** Runs while a patch is missing. */
  missingPatchTimer?: ReturnType<typeof setTimeout>;
}

function newConnection(): Connection {
  return { lastAppliedPatch: -1, waitingPatches: new Map() };
}

/** Signals that only hold their value, for a view without a UI framework. */
const plainSignals: SignalFactory = (value) => ({ value });

class Client {
  readonly #options: ConnectOptions;
  readonly #replica: Replica;
  /** For each call that has no outcome yet, by the call's id, the function to give the outcome to. */
  readonly #pendingCalls = new Map<number, OnOutcome>();
  #connection = newConnection();
  #unsentCalls: Call[] = [];
  #lastCallId = 0;
  /** Rust pushes no further patch until a batch has told it that the last one was applied. */
  #owesAcknowledgement = false;
  #isSending = false;

  constructor(options: ConnectOptions) {
    this.#options = options;
    const signals = options.signals ?? plainSignals;
    this.#replica = new Replica(signals, (call, onOutcome) => this.#queueCall(call, onOutcome));
  }

  /** Starts a new connection in place of the current one, and returns the root's proxy. */
  async connect(): Promise<ViewModel> {
    clearTimeout(this.#connection.missingPatchTimer);
    const connection = newConnection();
    this.#connection = connection;

    const snapshot = await this.#options.transport.connect((pushedPatch) => {
      this.#owesAcknowledgement = true;
      this.#receivePatch(connection, pushedPatch);
    });
    connection.id = snapshot.connection;
    this.#receivePatch(connection, snapshot.patch);
    return this.#replica.proxy(snapshot.root);
  }

  #queueCall(call: Omit<Call, "id">, onOutcome?: OnOutcome): void {
    this.#lastCallId += 1;
    const id = this.#lastCallId;
    this.#pendingCalls.set(id, (outcome) => {
      if (outcome.status === "refused" && MALFORMED_CALL_CODES.includes(outcome.value.code)) {
        const message = `The call to ${call.name} was refused`;
        this.#reportError(new Error(message, { cause: outcome.value }));
      }
      onOutcome?.(outcome);
    });

    // Sending waits for a microtask, so that all calls from one event go in one batch.
    const startsNewBatch = this.#unsentCalls.length === 0;
    this.#unsentCalls.push({ id, ...call });
    if (startsNewBatch) queueMicrotask(() => void this.#sendBatch());
  }

  /**
   * Sends the unsent calls and the acknowledgement, if there is anything to send. Only one batch is
   * under way at a time, which is what keeps the calls in order.
   */
  async #sendBatch(): Promise<void> {
    const connection = this.#connection;
    if (this.#isSending || connection.id === undefined) return;
    const canAcknowledge = this.#owesAcknowledgement && connection.waitingPatches.size === 0;
    if (this.#unsentCalls.length === 0 && !canAcknowledge) return;

    const batch = {
      connection: connection.id,
      applied: connection.lastAppliedPatch,
      calls: this.#unsentCalls,
    };
    this.#unsentCalls = [];
    if (canAcknowledge) this.#owesAcknowledgement = false;

    this.#isSending = true;
    try {
      const patch = await this.#options.transport.send(batch);
      if (patch) this.#receivePatch(connection, patch);
    } catch (error) {
      this.#reconnect(connection, error);
    }
    this.#isSending = false;

    // More calls may have been queued while this batch was under way.
    await this.#sendBatch();
  }

  /**
   * Applies a patch, or keeps it until the patches before it have arrived.
   *
   * A patch that fails leads to a reconnection and not to an exception, which would stall the
   * channel that delivers the patches. Only a snapshot that fails throws, and so fails `connect`.
   */
  #receivePatch(connection: Connection, patch: Patch): void {
    if (connection !== this.#connection) return;
    connection.waitingPatches.set(patch.number, patch);
    try {
      this.#applyWaitingPatches(connection);
    } catch (error) {
      if (connection.lastAppliedPatch === SNAPSHOT_PATCH_NUMBER) throw error;
      this.#reconnect(connection, error);
      return;
    }
    this.#updateMissingPatchTimer(connection);
    void this.#sendBatch();
  }

  /** Applies the waiting patches in the order of their numbers, up to the first that is missing. */
  #applyWaitingPatches(connection: Connection): void {
    for (;;) {
      const patch = connection.waitingPatches.get(connection.lastAppliedPatch + 1);
      if (!patch) return;
      connection.waitingPatches.delete(patch.number);
      connection.lastAppliedPatch = patch.number;
      this.#applyPatch(patch);
    }
  }

  #applyPatch({ number, changes, replies }: Patch): void {
    if (number === SNAPSHOT_PATCH_NUMBER) this.#replica.applySnapshot(changes);
    else this.#replica.applyPatch(changes);

    for (const { call, outcome } of replies) this.#finishCall(call, outcome);
    this.#options.onPatch?.();
  }

  /** Starts the timer when a patch is found missing, and stops it when no patch is missing. */
  #updateMissingPatchTimer(connection: Connection): void {
    if (connection.waitingPatches.size === 0) {
      clearTimeout(connection.missingPatchTimer);
      delete connection.missingPatchTimer;
      return;
    }
    const isWaitingForSnapshot = connection.id === undefined;
    if (isWaitingForSnapshot || connection.missingPatchTimer !== undefined) return;

    connection.missingPatchTimer = setTimeout(() => {
      const missingPatch = connection.lastAppliedPatch + 1;
      this.#reconnect(connection, new Error(`Patch ${missingPatch} never arrived`));
    }, MISSING_PATCH_TIMEOUT_MS);
  }

  #finishCall(id: number, outcome: Outcome<unknown>): void {
    const onOutcome = this.#pendingCalls.get(id);
    onOutcome?.(outcome);
    this.#pendingCalls.delete(id);
  }

  /**
   * Starts over from a snapshot. The proxies stay. Calls that were sent on the failed connection end
   * as disconnected, and unsent calls go out on the new connection.
   */
  #reconnect(failed: Connection, cause: unknown): void {
    if (failed !== this.#connection) return;
    this.#reportError(cause);

    const firstUnsentId = this.#unsentCalls[0]?.id ?? Infinity;
    for (const id of this.#pendingCalls.keys()) {
      if (id < firstUnsentId) this.#finishCall(id, DISCONNECTED);
    }
    this.connect().catch((error: unknown) => this.#reportError(error));
  }

  #reportError(error: unknown): void {
    const onError = this.#options.onError ?? console.error;
    onError(error);
  }
}
