import { createContext } from "svelte";
import type { ImageId, Workspace } from "../bindings.generated";

const MAX_CACHED = 400;

/**
 * Fetches the previews of a database's images. An image never changes, so the previews that were
 * used most recently are cached.
 */
export class Previews {
  readonly #workspace: Workspace;
  /** A map keeps its insertion order, so the least recently used preview comes first. */
  readonly #urls = new Map<ImageId, Promise<string | null>>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Resolves to the URL of an image's preview, or to null if the image cannot be read. */
  url(image: ImageId): Promise<string | null> {
    const url = this.#urls.get(image) ?? this.#fetch(image);

    // Inserting the image again moves it to the end of the map.
    this.#urls.delete(image);
    this.#urls.set(image, url);

    const [leastRecent] = this.#urls.keys();
    if (leastRecent && this.#urls.size > MAX_CACHED) this.#urls.delete(leastRecent);
    return url;
  }

  async #fetch(image: ImageId): Promise<string | null> {
    const outcome = await this.#workspace.preview(image);
    return outcome.status === "done" ? outcome.value : null;
  }
}

/** The open database's previews, which the workspace provides to all views within it. */
export const [getPreviews, setPreviews] = createContext<Previews>();
