import type { Action, Change, CommandState, Outcome, Presentation } from "./bridge.generated.js";
import type { Signal, SignalFactory, VirtualList } from "./types.js";

export interface MemberContext {
  signal: SignalFactory;
  isWritable: boolean;
  presentation: Presentation | undefined;
  send: (action: Action, onOutcome?: (outcome: Outcome<unknown>) => void) => void;
}

/**
 * A write shows at once, and stays until Rust has answered all writes. Echoes of earlier keystrokes
 * are thus never shown, and the text in an input is never replaced while the user is ahead.
 */
export class ValueMember {
  readonly #context: MemberContext;
  readonly #shown: Signal<unknown>;
  #confirmed: unknown;
  #unanswered = 0;

  constructor(context: MemberContext) {
    this.#context = context;
    this.#shown = context.signal<unknown>(undefined);
  }

  descriptor(): PropertyDescriptor {
    const get = (): unknown => this.#shown.value;
    return this.#context.isWritable ? { get, set: this.#write.bind(this) } : { get };
  }

  receive(value: unknown): void {
    this.#confirmed = value;
    if (this.#unanswered === 0) this.#shown.value = value;
  }

  #write(value: unknown): void {
    this.#shown.value = value;
    this.#unanswered++;
    // JSON has no undefined, which is what some inputs give for nothing.
    this.#context.send({ kind: "set", with: value ?? null }, () => {
      if (--this.#unanswered === 0) this.#shown.value = this.#confirmed;
    });
  }
}

export class CommandMember {
  readonly #send: MemberContext["send"];
  readonly #state: Signal<CommandState>;
  readonly #presentation: Presentation | undefined;

  constructor({ signal, send, presentation }: MemberContext) {
    this.#presentation = presentation;
    this.#send = send;
    this.#state = signal<CommandState>({
      canExecute: false,
      isRunning: false,
      progress: null,
      error: null,
    });
  }

  descriptor(): PropertyDescriptor {
    const command = (...parameters: unknown[]): Promise<Outcome<unknown>> =>
      new Promise((resolve) => {
        this.#send({ kind: "execute", with: parameters }, resolve);
      });
    command.cancel = (): void => {
      this.#send({ kind: "cancel" });
    };
    for (const key of ["canExecute", "isRunning", "progress", "error"] as const) {
      Object.defineProperty(command, key, { get: () => this.#state.value[key] });
    }
    return { value: Object.assign(command, this.#presentation) };
  }

  receive(state: CommandState): void {
    this.#state.value = state;
  }
}

export class WindowMember implements VirtualList<unknown> {
  readonly #send: MemberContext["send"];
  readonly #count: Signal<number>;
  readonly #items: Signal<ReadonlyMap<number, unknown>>;
  #wanted: [number, number] = [0, 0];

  constructor({ signal, send }: MemberContext) {
    this.#send = send;
    this.#count = signal(0);
    this.#items = signal<ReadonlyMap<number, unknown>>(new Map());
  }

  get count(): number {
    return this.#count.value;
  }

  at(index: number): unknown {
    return this.#items.value.get(index);
  }

  show(start: number, end: number): void {
    const [from, to] = [Math.max(0, Math.floor(start)), Math.max(0, Math.ceil(end))];
    if (from === this.#wanted[0] && to === this.#wanted[1]) return;
    this.#wanted = [from, to];
    this.#send({ kind: "show", with: this.#wanted });
  }

  descriptor(): PropertyDescriptor {
    return { value: this };
  }

  receive(
    { count, start, end, items }: Extract<Change, { kind: "window" }>,
    isSnapshot: boolean,
  ): void {
    const kept = [...this.#items.value].filter(([index]) => index >= start && index < end);
    this.#count.value = count;
    this.#items.value = new Map([...kept, ...items]);
    // A new connection does not know what the old one was asked for.
    if (isSnapshot && this.#wanted[1] > 0) this.#send({ kind: "show", with: this.#wanted });
  }
}
