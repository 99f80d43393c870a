import { MediaQuery } from "svelte/reactivity";

/**
 * Whether the window is as narrow as a phone's, where the form and the sidebar cover the records.
 * The style sheets switch at the same width.
 */
export const narrowWindow = new MediaQuery("width < 700px");
