// Connects to the window's root view-model in Rust, and shows it.

import { connect } from "@kartei/mvvm";
import { svelteSignals } from "@kartei/mvvm/svelte";
import { tauriTransport } from "@kartei/mvvm/tauri";
import { mount } from "svelte";
import type { App } from "./bindings.generated";
import AppView from "./AppView.svelte";

const vm = await connect<App>({ transport: tauriTransport, signals: svelteSignals });
mount(AppView, { target: document.body, props: { vm } });
