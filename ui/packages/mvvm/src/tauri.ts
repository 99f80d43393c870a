import { Channel } from "@tauri-apps/api/core";
import { commands } from "./bridge.generated.js";
import type { Transport } from "./types.js";

/** Reaches the view-model that Rust has bound to this window with `kartei-mvvm-tauri`. */
export const tauriTransport: Transport = {
  connect: (onPatch) => commands.connect(new Channel(onPatch)),
  send: commands.send,
};
