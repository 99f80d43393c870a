/** The entry point of a window: connects to the window's view-model in Rust, and shows it. */
import { connect } from "@kartei/mvvm";
import { svelteSignals } from "@kartei/mvvm/svelte";
import { tauriTransport } from "@kartei/mvvm/tauri";
import { mount } from "svelte";
import type { Shell } from "./bindings.generated";
import ShellView from "./shell/ShellView.svelte";
import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";

const shell = await connect<Shell>({ transport: tauriTransport, signals: svelteSignals });
mount(ShellView, { target: document.body, props: { shell } });
