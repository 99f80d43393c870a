// The entry point `@kartei/mvvm/tauri`: the parts of the client that need Tauri's API.

import { onBackButtonPress } from "@tauri-apps/api/app";
import { Channel } from "@tauri-apps/api/core";
import { commands } from "./bridge.generated.js";
import type { Transport } from "./types.js";

/** The transport to the view-model that Rust has bound to this window with `kartei-mvvm-tauri`. */
export const tauriTransport: Transport = {
  connect: (onPatch) => commands.connect(new Channel(onPatch)),
  send: commands.send,
};

/**
 * Calls `goBack` on Android's back gesture, which would otherwise leave the app. Returns a function
 * that stops listening. On other platforms nothing happens.
 *
 * The webview needs `core:app:allow-register-listener` and `core:app:allow-remove-listener`.
 */
export function listenForBackGesture(goBack: () => unknown): () => void {
  const isAndroid = navigator.userAgent.includes("Android");
  if (!isAndroid) return () => undefined;

  const registration = onBackButtonPress(() => void goBack());
  return () => void registration.then((listener) => listener.unregister());
}
