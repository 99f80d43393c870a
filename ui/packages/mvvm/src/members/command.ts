import type { CommandState, Outcome } from "../bridge.generated.js";
import type { Signal } from "../types.js";
import type { Member, MemberContext } from "./member.js";

const STATE_KEYS = ["canExecute", "isRunning", "progress", "error"] as const;

/** A command. On the proxy it is a function, with its state and presentation as properties. */
export class CommandMember implements Member {
  readonly #context: MemberContext;
  readonly #state: Signal<CommandState>;

  constructor(context: MemberContext) {
    this.#context = context;
    this.#state = context.createSignal<CommandState>({
      canExecute: false,
      isRunning: false,
      progress: null,
      error: null,
    });
  }

  descriptor(): PropertyDescriptor {
    const { send, presentation } = this.#context;
    const command = (...parameters: unknown[]): Promise<Outcome<unknown>> =>
      new Promise((resolve) => send({ kind: "execute", with: parameters }, resolve));

    command.cancel = (): void => send({ kind: "cancel" });
    for (const key of STATE_KEYS) {
      Object.defineProperty(command, key, { get: () => this.#state.value[key] });
    }
    Object.assign(command, presentation);
    return { value: command };
  }

  receive(state: CommandState): void {
    this.#state.value = state;
  }
}
