import { onBackButtonPress } from "@tauri-apps/api/app";
import { Channel } from "@tauri-apps/api/core";
import { commands } from "./bridge.generated.js";
import type { Transport } from "./types.js";

/** Reaches the view-model that Rust has bound to this window with `kartei-mvvm-tauri`. */
export const tauriTransport: Transport = {
  connect: (onPatch) => commands.connect(new Channel(onPatch)),
  send: commands.send,
};

/**
 * Takes Android's back gesture, which would otherwise leave the app, until the result is called.
 * The webview needs `core:app:allow-register-listener` and `core:app:allow-remove-listener`.
 */
export function listenForBackGesture(goBack: () => unknown): () => void {
  const listening = navigator.userAgent.includes("Android")
    ? onBackButtonPress(() => void goBack())
    : undefined;
  return () => void listening?.then((listener) => listener.unregister());
}
